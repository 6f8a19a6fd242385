#!/usr/bin/env bash
# Runs one server of the compose cluster. Secrets reach Java in files, never in its arguments.

set -euo pipefail
umask 077

FORMAT=1
installed=/opt/graphulo
data=/var/lib/graphulo
run=/run/graphulo

# After this status, `graphulo cluster up` does not wait for a restart to help.
REFUSED=78

refuse() {
  echo "$*" >&2
  exit $REFUSED
}

wait_until() { until "$@" 2>/dev/null; do sleep 0.1; done; }
listens() { (: <"/dev/tcp/$1/$2"); }
new_secret() { od -An -N24 -tx1 /dev/urandom | tr -d ' \n'; }
address() { hostname -i | tr ' ' '\n' | grep -m1 -v :; }

check_volume() {
  local found part
  found=$(<"$data/format")
  [[ $found == "$FORMAT" ]] ||
    refuse "The volume has format $found, and this version of Graphulo reads format $FORMAT." \
      "Upgrade Graphulo, or use another cluster name. Nothing was changed."
  for part in password instance-secret zookeeper/version-2 accumulo/instance_id; do
    [[ -e $data/$part ]] ||
      refuse "The volume lacks $part. Restore it from a backup, or start again without any" \
        "table after 'graphulo cluster down --delete-data'. Nothing was changed."
  done
}

# The stamp is called `initializing` until Accumulo's files are whole, and only then do the other
# servers start. So nothing that a user stored is ever deleted here.
begin_volume() {
  local others=(find "$data" -mindepth 1 -maxdepth 1 ! -name lost+found ! -name initializing)
  [[ -e $data/initializing || -z $("${others[@]}") ]] ||
    refuse "The volume holds files but no format stamp. Use another cluster name, or delete" \
      "the volume with 'graphulo cluster down --delete-data'. Nothing was changed."
  echo $FORMAT >"$data/initializing"
  "${others[@]}" -exec rm -rf {} +
  new_secret >"$data/password"
  new_secret >"$data/instance-secret"
}

finish_volume() {
  wait_until test -e "$run/ready"
  find "$data" -exec sync {} +
  mv "$data/initializing" "$data/format"
  sync "$data"
}

configure() {
  rm -rf "${run:?}"/*
  mkdir "$run/conf"
  mkfifo "$run/lifeline"
  cp "$installed"/{core-site.xml,*.properties} "$run/conf"
  {
    echo "instance.secret=$(<"$data/instance-secret")"
    echo "rpc.advertise.addr=$(address)"
    echo "tserver.scan.executors.default.threads=$(($(nproc) > 4 ? 4 * $(nproc) : 16))"
  } >>"$run/conf/accumulo.properties"
  printf '%s\n' instance.name=graphulo instance.zookeepers=zookeeper:2181 >"$run/client.properties"
}

join_cluster() {
  wait_until test -e "$data/format"
  check_volume
  wait_until listens zookeeper 2181
  configure
}

# launch JARS JAVA_OPTION... "$launcher" MAIN_CLASS ARGUMENT...
# The launcher ends a server that fails half-way, or whose input ends, which this one never does.
launcher=graphulo.embedded.Launcher
launch() {
  exec java -Djava.net.preferIPv4Stack=true -Dlog4j2.disableJmx=true -Dzookeeper.sasl.client=false \
    -Dzookeeper.jmx.log4j.disable=true -XX:MetaspaceSize=128m \
    -cp "$1$installed/graphulo-embedded.jar:$run/conf:$installed/lib/*" "${@:2}" <>"$run/lifeline"
}

light=(-Xms96m -XX:+UseSerialGC -XX:TieredStopAtLevel=1)
server=$installed/graphulo-server.jar:

case ${1:-} in
  zookeeper)
    arguments=("$data/zookeeper" 2181 "$run/ready")
    if [[ -e $data/format ]]; then
      check_volume
      configure
    else
      begin_volume
      configure
      printf '%s\n' auth.type=password auth.principal=root "auth.token=$(<"$data/password")" \
        >>"$run/client.properties"
      arguments+=("$run/client.properties")
      finish_volume &
    fi
    launch "" "${light[@]}" -Xmx256m -Dzookeeper.preAllocSize=1024 \
      -Dgraphulo.zookeeper.bind=0.0.0.0 $launcher graphulo.embedded.ZooKeeperMain "${arguments[@]}"
    ;;
  manager)
    join_cluster
    launch "" "${light[@]}" -Xmx512m $launcher graphulo.embedded.internals.ManagerMain "$run/ready"
    ;;
  gc)
    join_cluster
    launch "" "${light[@]}" -Xmx256m $launcher org.apache.accumulo.gc.SimpleGarbageCollector
    ;;
  tserver)
    join_cluster
    launch "$server" "-Xmx${GRAPHULO_TSERVER_MEMORY:-2g}" -XX:+UseParallelGC \
      $launcher org.apache.accumulo.tserver.TabletServer
    ;;
  gateway)
    join_cluster
    launch "$installed/graphulo-gateway.jar:$server" "${light[@]}" -Xmx1g \
      $launcher graphulo.gateway.Main --properties "$run/client.properties" \
      --bind 0.0.0.0 --allow-plaintext --port 42424 --port-file "$run/ready"
    ;;
  await)
    # Runs beside the gateway, and ends once that many tablet servers serve every tablet.
    [[ -e $run/ready ]] || exit 1
    launch "" "${light[@]}" $launcher graphulo.embedded.internals.AwaitTablets "$2"
    ;;
  *)
    refuse "usage: entrypoint.sh zookeeper | manager | gc | tserver | gateway | await SERVERS"
    ;;
esac

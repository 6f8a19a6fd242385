package graphulo.gateway.login;

import com.google.common.base.Throwables;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import graphulo.gateway.thrift.Survey;
import graphulo.gateway.thrift.TabletServer;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;

/** Where Accumulo is. Any login in the properties file is dropped unread. */
public final class Cluster {
  private final Properties location = new Properties();
  private final int partitionsPerServer;

  /** By staging directory and tablet servers, so that a change of either is noticed at once. */
  private final Cache<List<?>, Survey> surveys =
      CacheBuilder.newBuilder().expireAfterWrite(Duration.ofMinutes(5)).build();

  private final Map<String, String> workTableOverrides = new ConcurrentHashMap<>();

  /** Only reads ZooKeeper. While it is open, sessions share its connection and its caches. */
  private final AccumuloClient observer;

  public Cluster(Path propertiesFile, int partitionsPerServer) throws IOException {
    this.partitionsPerServer = partitionsPerServer;
    try (Reader reader = Files.newBufferedReader(propertiesFile)) {
      location.load(reader);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("cannot read " + propertiesFile + " (" + e + "). Check the path.", e);
    }
    location.keySet().removeIf(name -> name.toString().startsWith("auth."));
    try {
      observer = newClient("nobody", "unused");
      observer.instanceOperations().getInstanceId();
    } catch (RuntimeException e) {
      throw new IOException(
          String.format(
              "cannot find Accumulo (%s). Check that it is running, and instance.name and"
                  + " instance.zookeepers in %s.",
              Throwables.getRootCause(e).getMessage(), propertiesFile),
          e);
    }
  }

  AccumuloClient newClient(String user, String password) {
    Properties copy = new Properties();
    copy.putAll(location);
    return Accumulo.newClient().from(copy).as(user, password).build();
  }

  String instanceName() {
    return location.getProperty("instance.name");
  }

  /** A recent survey, or null. */
  public Survey survey(String staging) {
    return surveys.getIfPresent(surveyKey(staging));
  }

  public void remember(Survey survey) {
    // A server without the jar has not tried the staging directory.
    if (survey.servers.stream().allMatch(each -> each.isSetProtocol() || each.isSetUnasked())
        && survey.servers.stream().anyMatch(TabletServer::isSetProtocol)) {
      surveys.put(surveyKey(survey.staging), survey);
    }
  }

  private List<?> surveyKey(String staging) {
    return List.of(staging, Set.copyOf(observer.instanceOperations().getTabletServers()));
  }

  public int partitions() {
    int servers = observer.instanceOperations().getTabletServers().size();
    return Math.max(1, servers) * partitionsPerServer;
  }

  /** What earlier work tables turned out to need, against what their namespace hands down. */
  public Map<String, String> workTableOverrides() {
    return Map.copyOf(workTableOverrides);
  }

  public void addWorkTableOverrides(Map<String, String> more) {
    workTableOverrides.putAll(more);
  }
}

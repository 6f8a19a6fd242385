package graphulo.gateway.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import graphulo.gateway.login.Caller;
import graphulo.gateway.table.HiddenNames;
import graphulo.gateway.thrift.Job;
import graphulo.server.workspace.WorkTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.BatchWriterConfig;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.TableDeletedException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.TableOfflineException;
import org.apache.accumulo.core.data.Mutation;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.security.Authorizations;
import org.apache.hadoop.io.Text;

/**
 * Two cells in each work table: its session's job, and the job that another session wants
 * cancelled. So any gateway finds them, and Accumulo's permissions keep them from other users.
 */
public final class JobBoard {
  public static final Duration PERIOD = Duration.ofSeconds(1);

  /** Clocks may be a minute apart, and a killed gateway's tasks run for about as long. */
  private static final Duration STALE = Duration.ofSeconds(70);

  private static final long TIMEOUT_SECONDS = 10;
  private static final Text FAMILY = new Text("job");
  private static final String STATE = "state";
  private static final String CANCEL = "cancel";
  private static final Gson GSON = new Gson();

  private static final class Notice {
    String id;
    double seconds;
    long step;
    String activity;
    Double progress;
    long writtenAt;

    static Notice of(Job job) {
      Notice notice = new Notice();
      notice.id = job.id;
      notice.seconds = job.seconds;
      notice.step = job.step;
      notice.activity = job.activity;
      notice.progress = job.isSetProgress() ? job.progress : null;
      notice.writtenAt = System.currentTimeMillis();
      return notice;
    }

    Job toJob() {
      Job job = new Job(id, seconds, step, activity);
      return progress == null ? job : job.setProgress(progress);
    }
  }

  private final Caller caller;
  private boolean isPosted;

  public JobBoard(Caller caller) {
    this.caller = caller;
  }

  /** To be called once in every period. It costs nothing while the session is idle. */
  public void update(String workTable, CurrentJob current)
      throws AccumuloException, TableNotFoundException {
    Job job = current.state();
    if (job == null && !isPosted) {
      return;
    }
    current.cancel(read(workTable, caller.authorizations()).get(CANCEL));
    job = current.state();
    write(workTable, STATE, job == null ? null : GSON.toJson(Notice.of(job)));
    isPosted = job != null;
  }

  public List<Job> list() throws AccumuloException, AccumuloSecurityException {
    return new ArrayList<>(byWorkTable().values());
  }

  /** Returns whether there is such a job. */
  public boolean cancel(String id)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    for (Map.Entry<String, Job> job : byWorkTable().entrySet()) {
      if (job.getValue().id.equals(id)) {
        write(job.getKey(), CANCEL, id);
        return true;
      }
    }
    return false;
  }

  private Map<String, Job> byWorkTable() throws AccumuloException, AccumuloSecurityException {
    // Another session may have more authorizations than this one, and its cells need them all.
    Authorizations held = caller.client().securityOperations().getUserAuthorizations(caller.user());
    Map<String, Job> jobs = new HashMap<>();
    for (String table :
        HiddenNames.workTables(caller.user(), caller.client().tableOperations().list()).values()) {
      Notice notice = GSON.fromJson(readIfThere(table, held).get(STATE), Notice.class);
      if (notice != null && System.currentTimeMillis() - notice.writtenAt < STALE.toMillis()) {
        jobs.put(table, notice.toJob());
      }
    }
    return jobs;
  }

  /** The table may be coming or going, or be one that somebody else has named so. */
  private Map<String, String> readIfThere(String table, Authorizations held) {
    try {
      return read(table, held);
    } catch (TableNotFoundException | TableDeletedException | TableOfflineException e) {
      return Map.of();
    } catch (RuntimeException e) {
      if (e.getCause() instanceof AccumuloSecurityException
          || !caller.client().tableOperations().exists(table)) {
        return Map.of();
      }
      throw e;
    }
  }

  private Map<String, String> read(String table, Authorizations authorizations)
      throws TableNotFoundException {
    Map<String, String> cells = new HashMap<>();
    try (Scanner scanner = caller.client().createScanner(table, authorizations)) {
      scanner.setTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
      scanner.setRange(Range.exact(WorkTable.row(0), FAMILY));
      scanner.forEach(
          (key, value) ->
              cells.put(key.getColumnQualifier().toString(), new String(value.get(), UTF_8)));
    }
    return cells;
  }

  /** Null deletes the cell. */
  private void write(String table, String qualifier, String text)
      throws AccumuloException, TableNotFoundException {
    Mutation mutation = new Mutation(WorkTable.row(0));
    if (text == null) {
      mutation.at().family(FAMILY).qualifier(qualifier).delete();
    } else {
      mutation.at().family(FAMILY).qualifier(qualifier).put(text);
    }
    BatchWriterConfig patient =
        new BatchWriterConfig().setTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS).setMaxWriteThreads(1);
    try (BatchWriter writer = caller.client().createBatchWriter(table, patient)) {
      writer.addMutation(mutation);
    }
  }
}

package allocator.http.access;

import allocator.dispatch.event.ZoneInput;
import allocator.wire.Topic;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The right to act as one worker. */
public record WorkerToken(Grantee.OfWorker grantee, Term term) implements MadeToken {
  public static WorkerToken lasting(String zone, String workerId, Duration life) {
    return new WorkerToken(new Grantee.OfWorker(zone, workerId), Term.byClock(life));
  }

  /** Throws unless this worker may send the event. */
  public void requireOwn(ZoneInput event) {
    if (Topic.of(event.input()) == Topic.TASKS) {
      throw refusal();
    }
    requireFor(event.zone(), event.input().key());
  }

  void requireFor(@Nullable String wantedZone, @Nullable String wantedWorker) {
    if (!grantee.zone().equals(wantedZone) || !grantee.workerId().equals(wantedWorker)) {
      throw refusal();
    }
  }

  HttpProblem refusal() {
    return new HttpProblem(
        403,
        "this token serves only the events, the look-up and the stream of "
            + grantee.describe()
            + "; name both");
  }
}

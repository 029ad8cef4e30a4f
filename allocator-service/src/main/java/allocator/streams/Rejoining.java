package allocator.streams;

import static allocator.wire.ServiceException.isDueTo;

import allocator.wire.ServiceException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Picks the deaths of a stream thread that new Kafka clients cure. A new thread starts from what
 * was committed, and transactions keep a zone to one writer, so nothing is lost or doubled.
 */
final class Rejoining {
  private static final Logger LOG = LoggerFactory.getLogger(Rejoining.class);

  static final int MOST_IN_A_ROW = 100;
  static final long CALM_NANOS = TimeUnit.HOURS.toNanos(1);

  private int inARow;
  private long last;

  /** Whether a new thread should follow the one that died of this error. */
  synchronized boolean follows(Throwable error, long nanos) {
    // A static member can fence itself when its coordinator stalls (KAFKA-20983).
    boolean fenced = isDueTo(error, FencedInstanceIdException.class);
    // A commit that comes after the broker's own abort, as after a freeze, is "an invalid state".
    boolean aborted =
        isDueTo(error, InvalidTxnStateException.class)
            || isDueTo(error, TransactionAbortableException.class)
            || isDueTo(error, ApplicationRecoverableException.class);
    if (!fenced && !aborted) {
      return false;
    }
    inARow = nanos - last > CALM_NANOS ? 1 : inARow + 1;
    last = nanos;
    if (inARow > MOST_IN_A_ROW) {
      return false;
    }
    if (fenced) {
      LOG.warn(
          "Kafka knows another member under this instance id; joining again. If this repeats, give"
              + " each instance its own --instance-id");
    } else {
      LOG.warn(
          "Kafka ended this instance's transaction; joining again from the last commit: {}",
          ServiceException.rootMessage(error));
    }
    return true;
  }
}

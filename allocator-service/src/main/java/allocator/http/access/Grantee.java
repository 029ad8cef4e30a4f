package allocator.http.access;

import allocator.files.text.BadInputException;
import allocator.round.Limits;

/** Whom a token was made for. A revocation ends the tokens of one grantee, of every kind. */
public sealed interface Grantee {
  /** Returns the words that name it in a message. */
  String describe();

  record OfWorker(String zone, String workerId) implements Grantee {
    public OfWorker {
      Limits.id("zone", zone);
      Limits.id("workerId", workerId);
    }

    @Override
    public String describe() {
      return "worker "
          + BadInputException.quote(workerId)
          + " in zone "
          + BadInputException.quote(zone);
    }
  }

  record OfPerson(String name) implements Grantee {
    public OfPerson {
      Limits.id("name", name);
    }

    @Override
    public String describe() {
      return BadInputException.quote(name);
    }
  }
}

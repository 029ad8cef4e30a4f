package allocator.http.access;

/** A token that was signed with the main one. It expires, and can be revoked. */
public sealed interface MadeToken extends Caller permits WorkerToken, PositionToken, PersonToken {
  Grantee grantee();

  Term term();

  /** Returns it as text. */
  default String sign(String mainToken) {
    return Jwts.sign(this, mainToken);
  }
}

package allocator.solver.paper;

import allocator.solver.search.Dice;

/**
 * One draw of the paper's coefficients, and the move that they choose.
 *
 * @param kind the move
 * @param stride the paper's A
 * @param pull the paper's C
 * @param spiral e^(bl) cos(2 pi l), with b = 1
 */
public record WhaleMove(Kind kind, double stride, double pull, double spiral) {
  public enum Kind {
    ENCIRCLE,
    SEARCH,
    BUBBLE_NET
  }

  /** Draws a move when {@code progress}, the paper's t / T, of the search is done. */
  public static WhaleMove draw(double progress, Dice dice) {
    double a = 2 - 2 * progress;
    double stride = 2 * a * dice.unit() - a;
    double pull = 2 * dice.unit();
    double l = 2 * dice.unit() - 1;
    Kind kind =
        dice.unit() >= 0.5 ? Kind.BUBBLE_NET : Math.abs(stride) < 1 ? Kind.ENCIRCLE : Kind.SEARCH;
    return new WhaleMove(kind, stride, pull, StrictMath.exp(l) * StrictMath.cos(2 * Math.PI * l));
  }

  /** Moves one coordinate about the guide: the best whale, or a random one for a search. */
  double apply(double own, double guide) {
    return kind == Kind.BUBBLE_NET
        ? Math.abs(guide - own) * spiral + guide
        : guide - stride * Math.abs(pull * guide - own);
  }
}

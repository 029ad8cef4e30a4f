package allocator.schedule;

public final class X {
  private X() {}

  public static double d(String n, double v) {
    return Double.parseDouble(System.getProperty(n, "" + v));
  }
}

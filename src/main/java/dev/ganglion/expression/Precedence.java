package dev.ganglion.expression;

/** How tightly operators bind, loosest first. */
final class Precedence {
  static final int OR = 0;
  static final int AND = 1;
  static final int NOT = 2;
  static final int COMPARISON = 3;
  static final int SUM = 4;
  static final int PRODUCT = 5;
  static final int SIGN = 6;
  static final int POWER = 7;
  static final int ATOM = 8;

  private Precedence() {}
}

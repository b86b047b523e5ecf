package dev.ganglion.expression;

import dev.ganglion.expression.internal.Exponentials;
import java.util.Arrays;
import java.util.List;

/** Every operator and function that a formula may use. */
public enum Operator {
  OR("or", 2, "Arithmetic.or"),
  AND("and", 2, "Arithmetic.and"),
  NOT("not", 1, "Arithmetic.not"),
  LESS("<", 2, "Arithmetic.less"),
  AT_MOST("<=", 2, "Arithmetic.atMost"),
  GREATER(">", 2, "Arithmetic.greater"),
  AT_LEAST(">=", 2, "Arithmetic.atLeast"),
  EQUAL("==", 2, "Arithmetic.equal"),
  UNEQUAL("!=", 2, "Arithmetic.unequal"),
  ADD("+", 2, "+"),
  SUBTRACT("-", 2, "-"),
  MULTIPLY("*", 2, "*"),
  DIVIDE("/", 2, "/"),
  MODULO("%", 2, "Arithmetic.modulo"),
  NEGATE("-", 1, "-"),
  POWER("^", 2, "Arithmetic.power"),
  IF("if", 3, "Arithmetic.choose"),
  MIN("min", 2, "Math.min"),
  MAX("max", 2, "Math.max"),
  CLIP("clip", 3, "Arithmetic.clip"),
  SIGN("sign", 1, "Math.signum"),
  ABS("abs", 1, "Math.abs"),
  FLOOR("floor", 1, "Math.floor"),
  CEIL("ceil", 1, "Math.ceil"),
  ROUND("round", 1, "Arithmetic.round"),
  SQRT("sqrt", 1, "Math.sqrt"),
  EXP("exp", 1, "Exponentials.exp"),
  EXPM1("expm1", 1, "Exponentials.expm1"),
  LOG("log", 1, "Math.log"),
  LOG1P("log1p", 1, "Math.log1p"),
  LOG10("log10", 1, "Math.log10"),
  SIN("sin", 1, "Math.sin"),
  COS("cos", 1, "Math.cos"),
  TAN("tan", 1, "Math.tan"),
  ASIN("asin", 1, "Math.asin"),
  ACOS("acos", 1, "Math.acos"),
  ATAN("atan", 1, "Math.atan"),
  SINH("sinh", 1, "Math.sinh"),
  COSH("cosh", 1, "Math.cosh"),
  TANH("tanh", 1, "Exponentials.tanh"),
  RELU("relu", 1, "Arithmetic.relu"),
  SIGMOID("sigmoid", 1, "Arithmetic.sigmoid"),
  EXPREL("exprel", 1, "Arithmetic.exprel"),
  OMEGA("omega", 1, "Arithmetic.omega"),
  NORMAL("normal", 2, "Arithmetic.normal"),
  UNIFORM("uniform", 2, "Arithmetic.uniform"),
  POISSON("poisson", 1, "Arithmetic.poisson");

  private final String symbol;
  private final int arity;
  private final String javaName;

  Operator(String symbol, int arity, String javaName) {
    this.symbol = symbol;
    this.arity = arity;
    this.javaName = javaName;
  }

  /** How a formula spells it. */
  public String symbol() {
    return symbol;
  }

  /** How many operands it takes. */
  public int arity() {
    return arity;
  }

  /** The Java operator or static method that computes it. */
  public String javaName() {
    return javaName;
  }

  /** Whether it draws a random number. */
  public boolean isRandom() {
    return this == NORMAL || this == UNIFORM || this == POISSON;
  }

  /** Whether it gives a truth value. */
  public boolean isLogical() {
    return precedence() <= Precedence.COMPARISON;
  }

  /** Computes it. Operands past its arity are ignored, as is the stream unless it is random. */
  public double apply(double a, double b, double c, long[] streams, int stream) {
    return switch (this) {
      case OR -> Arithmetic.or(a, b);
      case AND -> Arithmetic.and(a, b);
      case NOT -> Arithmetic.not(a);
      case LESS -> Arithmetic.less(a, b);
      case AT_MOST -> Arithmetic.atMost(a, b);
      case GREATER -> Arithmetic.greater(a, b);
      case AT_LEAST -> Arithmetic.atLeast(a, b);
      case EQUAL -> Arithmetic.equal(a, b);
      case UNEQUAL -> Arithmetic.unequal(a, b);
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case MODULO -> Arithmetic.modulo(a, b);
      case NEGATE -> -a;
      case POWER -> Arithmetic.power(a, b);
      case IF -> Arithmetic.choose(a, b, c);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case CLIP -> Arithmetic.clip(a, b, c);
      case SIGN -> Math.signum(a);
      case ABS -> Math.abs(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case ROUND -> Arithmetic.round(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Exponentials.exp(a);
      case EXPM1 -> Exponentials.expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case LOG10 -> Math.log10(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Exponentials.tanh(a);
      case RELU -> Arithmetic.relu(a);
      case SIGMOID -> Arithmetic.sigmoid(a);
      case EXPREL -> Arithmetic.exprel(a);
      case OMEGA -> Arithmetic.omega(a);
      case NORMAL -> Arithmetic.normal(streams, stream, a, b);
      case UNIFORM -> Arithmetic.uniform(streams, stream, a, b);
      case POISSON -> Arithmetic.poisson(streams, stream, a);
    };
  }

  int precedence() {
    return switch (this) {
      case OR -> Precedence.OR;
      case AND -> Precedence.AND;
      case NOT -> Precedence.NOT;
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> Precedence.COMPARISON;
      case ADD, SUBTRACT -> Precedence.SUM;
      case MULTIPLY, DIVIDE, MODULO -> Precedence.PRODUCT;
      case NEGATE -> Precedence.SIGN;
      case POWER -> Precedence.POWER;
      default -> Precedence.ATOM;
    };
  }

  static List<Operator> withPrecedence(int precedence) {
    return Arrays.stream(values()).filter(each -> each.precedence() == precedence).toList();
  }
}

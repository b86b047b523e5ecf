package dev.ganglion.circuit.internal;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Assignment;
import dev.ganglion.expression.Expression;
import dev.ganglion.expression.Expression.Constant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The names that a formula may read at one place in a file.
 *
 * @param parameters the circuit's parameters
 * @param variables names whose values are known only while the circuit runs
 * @param settings names that stand for other formulas; they hide parameters of the same name
 * @param refusal the start of the error for any other name
 */
public record Scope(
    Map<String, Double> parameters,
    Set<String> variables,
    Map<String, Expression> settings,
    UnaryOperator<String> refusal) {
  private static final Pattern IDENTIFIER = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");
  private static final Set<String> RESERVED = Set.of("i", "j", "t", "pi", "and", "or", "not");
  private static final double WHOLE_TOLERANCE = 1e-9;

  public static Scope of(Map<String, Double> parameters) {
    return new Scope(parameters, Set.of(), Map.of(), name -> "no parameter \"" + name + "\"");
  }

  Scope plus(Collection<String> names) {
    Set<String> all = new LinkedHashSet<>(variables);
    all.addAll(names);
    return new Scope(parameters, all, settings, refusal);
  }

  Scope plus(Map<String, Expression> more) {
    Map<String, Expression> all = new LinkedHashMap<>(settings);
    all.putAll(more);
    return new Scope(parameters, variables, all, refusal);
  }

  Scope refusing(UnaryOperator<String> newRefusal) {
    return new Scope(parameters, variables, settings, newRefusal);
  }

  /** Adds a variable, whose name must be usable in a formula and mean nothing else there. */
  Scope declare(String name, Node place) {
    checkIdentifier(name, place);
    if (parameters.containsKey(name) || variables.contains(name)) {
      String other = parameters.containsKey(name) ? "a parameter" : "another variable";
      throw place.error("\"" + name + "\" is also the name of " + other + "; rename one of them");
    }
    return plus(List.of(name));
  }

  Scope declare(Map<String, Node> section) {
    Scope scope = this;
    for (Map.Entry<String, Node> entry : section.entrySet()) {
      scope = scope.declare(entry.getKey(), entry.getValue());
    }
    return scope;
  }

  public static void checkIdentifier(String name, Node place) {
    if (!IDENTIFIER.matcher(name).matches()) {
      throw place.error(
          "formulas cannot use the name \"" + name + "\": write a letter, then letters or digits");
    }
    if (RESERVED.contains(name)) {
      throw place.error("\"" + name + "\" has a fixed meaning in formulas; choose another name");
    }
  }

  static Expression parse(Node node) {
    if (node.value() instanceof Node.Numeral numeral) {
      return new Constant(numeral.number());
    }
    if (!(node.value() instanceof Node.Text text)) {
      throw node.expected("a number or a formula");
    }
    try {
      return checkSize(Expression.parse(text.text()));
    } catch (InputException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  /** Parses a formula, checks its names and writes out the settings that it uses. */
  Expression formula(Node node) {
    Expression written = parse(node);
    for (String name : written.names()) {
      if (!parameters.containsKey(name)
          && !variables.contains(name)
          && !settings.containsKey(name)) {
        List<String> known = new ArrayList<>(variables);
        known.addAll(settings.keySet());
        known.addAll(parameters.keySet());
        String hint =
            name.matches("xi(_\\w+)?")
                ? " (white noise goes under \"noise\", as in {\"v\": \"sigma\"})"
                : Suggestions.hint(name, known);
        throw node.error(refusal.apply(name) + hint);
      }
    }
    try {
      return checkSize(written.substitute(settings));
    } catch (InputException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
  }

  /** The formulas of an optional section, each of which sets one of the given variables. */
  List<Assignment> assignments(Node owner, String key, Collection<String> targets) {
    List<Assignment> assignments = new ArrayList<>();
    owner
        .members(key)
        .forEach(
            (name, node) -> {
              if (!targets.contains(name)) {
                throw node.unknown("variable", name, targets);
              }
              assignments.add(new Assignment(name, formula(node)));
            });
    return assignments;
  }

  /** The value of a formula that reads parameters alone. */
  public double number(Node node) {
    Expression formula = formula(node);
    if (!(formula.fold(parameters) instanceof Constant constant)) {
      throw node.error("expected one fixed number, but " + formula + " varies");
    }
    if (!Double.isFinite(constant.value())) {
      throw node.error(formula + " is " + constant + ", not a finite number");
    }
    return constant.value();
  }

  /** A number that must be whole, from {@code least} up to a limit. */
  public int count(Node node, int least, int limit, String what) {
    double value = number(node);
    if (!isWhole(value) || Math.rint(value) < least) {
      String source = node.value() instanceof Node.Text text ? text.text() + " = " : "";
      throw node.error(
          "expected a whole number of at least " + least + " but found " + source + show(value));
    }
    Limits.check(node, Math.rint(value), limit, what);
    return (int) Math.rint(value);
  }

  /** A list with one number for each of so many things. */
  List<Double> numbers(Node list, int count, String things) {
    if (list.items().size() != count) {
      throw list.error(
          "the list has %s numbers, but needs one for each of the %s %s"
              .formatted(list.items().size(), count, things));
    }
    return list.items().stream().map(this::number).toList();
  }

  /** Every word in some JSON that could be a name in a formula. */
  static Stream<String> words(Node node) {
    if (node.value() instanceof Node.Members members) {
      return members.byKey().entrySet().stream()
          .filter(e -> !e.getKey().equals("description"))
          .flatMap(e -> words(e.getValue()));
    }
    if (node.value() instanceof Node.Items items) {
      return items.inOrder().stream().flatMap(Scope::words);
    }
    return node.value() instanceof Node.Text text
        ? IDENTIFIER.matcher(text.text()).results().map(MatchResult::group)
        : Stream.empty();
  }

  /** Allows for rounding, so that 0.3 / 0.1 is whole. */
  static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) <= WHOLE_TOLERANCE;
  }

  public static String show(double value) {
    return new Constant(value).toString();
  }

  private static Expression checkSize(Expression formula) {
    countParts(formula, 0);
    return formula;
  }

  private static int countParts(Expression formula, int depth) {
    if (depth > Limits.FORMULA_DEPTH) {
      throw new InputException("the formula is deeper than the limit of 200 operations");
    }
    int parts = 1;
    for (Expression operand : formula.operands()) {
      parts += countParts(operand, depth + 1);
      if (parts > Limits.FORMULA_PARTS) {
        throw new InputException("written out, the formula is past the limit of 5,000 parts");
      }
    }
    return parts;
  }
}

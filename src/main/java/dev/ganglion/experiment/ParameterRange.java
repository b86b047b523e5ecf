package dev.ganglion.experiment;

import dev.ganglion.InputException;
import dev.ganglion.Suggestions;
import dev.ganglion.circuit.Circuit;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The values that a sweep may give one parameter.
 *
 * @param values the two ends of a range, or all the values of a list
 */
public record ParameterRange(String name, Scale scale, List<Double> values) {
  /** How values are spread. */
  public enum Scale {
    /** Evenly between the ends. */
    LINEAR(""),
    /** Evenly in the logarithm. */
    LOG(":log"),
    /** Whole numbers, ends included. */
    INTEGER(":int"),
    /** Only the listed values. */
    LIST("");

    private final String suffix;

    Scale(String suffix) {
      this.suffix = suffix;
    }
  }

  /**
   * Reads {@code NAME=LOW:HIGH}, the same with {@code :log} or {@code :int}, or {@code NAME=A,B}.
   */
  public static ParameterRange parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2 || sides[0].isBlank()) {
      throw malformed(text);
    }
    String name = sides[0].strip();
    if (!sides[1].contains(":")) {
      return new ParameterRange(name, Scale.LIST, numbers(text, sides[1].split(",", -1)));
    }
    String[] parts = sides[1].strip().split(":", -1);
    Scale scale =
        switch (String.join(":", Arrays.copyOfRange(parts, 2, parts.length))) {
          case "" -> Scale.LINEAR;
          case "log" -> Scale.LOG;
          case "int" -> Scale.INTEGER;
          default -> throw malformed(text);
        };
    List<Double> ends = numbers(text, parts[0], parts[1]);
    if (ends.size() < 2 || ends.get(0) > ends.get(1)) {
      throw new InputException(text + ": the low end must be below the high end");
    }
    if (scale == Scale.LOG && ends.get(0) <= 0) {
      throw new InputException(text + ": a logarithmic range must be positive");
    }
    if (scale == Scale.LOG && Double.isInfinite(ends.get(1) / ends.get(0))) {
      throw new InputException(text + ": a logarithmic range may span 308 powers of ten at most");
    }
    if (scale == Scale.INTEGER && ends.stream().anyMatch(end -> end != end.intValue())) {
      throw new InputException(text + ": the ends must be whole numbers");
    }
    return new ParameterRange(name, scale, ends);
  }

  /** The range as {@link #parse} reads it. */
  @Override
  public String toString() {
    String separator = scale == Scale.LIST ? "," : ":";
    return values.stream()
        .map(String::valueOf)
        .collect(Collectors.joining(separator, name + "=", scale.suffix));
  }

  /**
   * Refuses ranges of parameters that the circuit lacks, and two of one parameter.
   *
   * @hidden
   */
  public static void requireIn(Circuit circuit, List<ParameterRange> ranges) {
    Set<String> known = circuit.parameters().keySet();
    Set<String> seen = new HashSet<>();
    for (ParameterRange range : ranges) {
      if (!known.contains(range.name)) {
        throw new InputException(
            circuit
                + ": no parameter \""
                + range.name
                + "\""
                + Suggestions.hint(range.name, known));
      }
      if (!seen.add(range.name)) {
        throw new InputException("\"" + range.name + "\" has two ranges");
      }
    }
  }

  /**
   * One of its values, at random.
   *
   * @hidden
   */
  public double draw(UniformRandomProvider random) {
    return switch (scale) {
      case LIST -> values.get(random.nextInt(values.size()));
      case INTEGER ->
          (double) random.nextLong(values.get(0).longValue(), values.get(1).longValue() + 1);
      case LINEAR, LOG -> at(random.nextDouble());
    };
  }

  /** A list's own values, or so many points from end to end. */
  List<Double> grid(int points) {
    if (scale == Scale.LIST) {
      return values;
    }
    return IntStream.range(0, points)
        .mapToObj(
            i -> points == 1 ? at(0.5) : i == points - 1 ? values.get(1) : at(i / (points - 1.0)))
        .distinct()
        .toList();
  }

  /** StrictMath, because shards on different machines must draw the very same values. */
  private double at(double fraction) {
    double low = values.get(0);
    double high = values.get(1);
    if (scale == Scale.LOG) {
      return low * StrictMath.pow(high / low, fraction);
    }
    double value = low * (1 - fraction) + high * fraction;
    return scale == Scale.INTEGER ? Math.rint(value) : value;
  }

  private static List<Double> numbers(String text, String... words) {
    try {
      List<Double> numbers = Arrays.stream(words).map(Double::valueOf).distinct().toList();
      if (numbers.stream().allMatch(Double::isFinite)) {
        return numbers;
      }
      throw malformed(text);
    } catch (NumberFormatException e) {
      throw malformed(text);
    }
  }

  private static InputException malformed(String text) {
    return new InputException(
        "cannot read the range \""
            + text
            + "\": write NAME=LOW:HIGH, NAME=LOW:HIGH:log, NAME=LOW:HIGH:int or NAME=A,B,C");
  }
}

package dev.ganglion.experiment.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.engine.Simulation;
import dev.ganglion.internal.JsonValues;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a command found, for programs as JSON and for people as rows of text. */
public final class Summary {
  private static final int MOST_LISTED = 12;
  private static final MathContext DIGITS = new MathContext(4);

  public final ObjectNode json = JsonValues.object();
  public final List<List<String>> rows = new ArrayList<>();

  /** Adds a row of text, on one line whatever names it holds. */
  public void say(String title, String format, Object... values) {
    rows.add(List.of(title, String.format(Locale.ROOT, format, values).replaceAll("\\p{Cc}", " ")));
  }

  /** Adds a count or a score, with a note on it. One that is NaN is null, and has no row. */
  public void add(String key, String title, Number value, String note) {
    if (value instanceof Long count) {
      json.put(key, count);
      rows.add(List.of(title, String.format(Locale.ROOT, "%,d", count), note));
    } else if (json.set(key, JsonValues.of(value.doubleValue())).path(key).isNumber()) {
      rows.add(List.of(title, String.format(Locale.ROOT, "%.4f", value.doubleValue()), note));
    }
  }

  /** Adds the work of each settle block. */
  public void addSettling(Simulation simulation) {
    ArrayNode blocks = json.putArray("settling");
    for (Simulation.Settling work : simulation.settling()) {
      List<String> names = work.block().populations();
      double mean = (double) work.iterations() / simulation.steps();
      ObjectNode block = blocks.addObject();
      names.forEach(block.putArray("populations")::add);
      block.set("meanIterations", JsonValues.of(mean));
      block.put("mostIterations", work.most());
      say(
          "settling",
          "%s: %.1f iterations a step, at most %d",
          list(names.stream(), ", "),
          mean,
          work.most());
    }
  }

  /** The first few words. */
  static String list(Stream<String> words, String separator) {
    List<String> first = new ArrayList<>(words.limit(MOST_LISTED + 1).toList());
    if (first.size() > MOST_LISTED) {
      first.set(MOST_LISTED, "...");
    }
    return String.join(separator, first);
  }

  /** A number in four digits. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return "undefined";
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e9
        ? rounded.toPlainString()
        : rounded.toString().toLowerCase(Locale.ROOT);
  }
}

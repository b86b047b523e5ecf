package dev.ganglion.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Words a {@link RunSummary} for people. */
final class RunText {
  private static final int MOST_LISTED = 12;
  private static final int MOST_MODELS = 32;
  private static final MathContext DIGITS = new MathContext(4);

  private final JsonNode summary;
  private final TextTable table = new TextTable(2);

  private RunText(JsonNode summary) {
    this.summary = summary;
  }

  static void print(JsonNode summary, PrintWriter out) {
    RunText text = new RunText(summary);
    text.addRun();
    text.addLabels();
    text.addActivity();
    text.addModels();
    summary.path("weights").properties().forEach(w -> text.addWeights(w.getKey(), w.getValue()));
    text.table.print(out);
  }

  private void add(String title, String format, Object... values) {
    table.add(title, String.format(Locale.ROOT, format, values).replaceAll("\\p{Cc}", " "));
  }

  private void addRun() {
    add("circuit", "%s, seed %s", summary.path("circuit").asText(), summary.path("seed").asLong());
    if (summary.has("signal")) {
      addSignal(summary.path("signal"));
    }
    long steps = summary.path("steps").asLong();
    long first = summary.path("firstStep").asLong();
    add("steps", first == 0 ? "%d" : "%d, of which %d since the checkpoint", steps, steps - first);
  }

  private void addSignal(JsonNode signal) {
    JsonNode channels = signal.path("channels");
    JsonNode rate = signal.path("sampleRate");
    add(
        "signal",
        "%s (%s %s)%s, normalised: %s",
        signal.path("name").asText(),
        channels.size() == 1 ? "column" : "columns",
        list(channels, ", ", JsonNode::asText),
        rate.isNumber()
            ? ", " + rate.decimalValue().stripTrailingZeros().toPlainString() + " Hz"
            : "",
        list(signal.path("normalize").valueStream().distinct().toList(), ", ", JsonNode::asText));
  }

  private void addLabels() {
    if (summary.path("score").isNumber()) {
      add(
          "score",
          "%.4f on the last fifth, %.4f on all samples",
          summary.path("score").asDouble(),
          summary.path("accuracy").asDouble());
    }
    if (summary.path("segments").asLong() > 0) {
      add(
          "segments",
          "%d; share of each state: %s",
          summary.path("segments").asLong(),
          list(summary.path("shares"), ", ", share -> fixed("%.3f", share.asDouble())));
    }
    JsonNode forecast = summary.path("forecast");
    if (forecast.path("rmse").isNumber()) {
      JsonNode relative = forecast.path("relativeError");
      add(
          "forecast",
          "root-mean-square error %s%s",
          number(forecast.path("rmse").asDouble()),
          relative.isNumber()
              ? "; squared, " + number(relative.asDouble()) + " of the variance"
              : "");
    }
  }

  private void addActivity() {
    for (var spikes : summary.path("spikes").properties()) {
      JsonNode rate = summary.path("rates").path(spikes.getKey());
      add(
          "spikes",
          "%s: %d%s",
          spikes.getKey(),
          spikes.getValue().asLong(),
          rate.isNumber() ? ", " + number(rate.asDouble()) + " Hz a neuron (dt taken as ms)" : "");
    }
    for (JsonNode block : summary.path("settling")) {
      add(
          "settling",
          "%s: %.1f iterations a step, at most %d",
          list(block.path("populations"), ", ", JsonNode::asText),
          block.path("meanIterations").asDouble(),
          block.path("mostIterations").asInt());
    }
  }

  private void addModels() {
    JsonNode models = summary.path("models");
    for (int k = 0; k < Math.min(models.size(), MOST_MODELS); k++) {
      JsonNode model = models.get(k);
      add("model " + k, "coefficients %s", list(model.path("ar"), " ", w -> number(w.asDouble())));
      List<JsonNode> upper =
          model.path("poles").valueStream().filter(p -> p.path(1).asDouble() >= 0).toList();
      add("", "poles %s", list(upper, ", ", RunText::pole));
    }
    if (models.size() > MOST_MODELS) {
      add("", "--json shows all %d models", models.size());
    }
  }

  private static String pole(JsonNode pole) {
    String real = number(pole.path(0).asDouble());
    double imaginary = pole.path(1).asDouble();
    return imaginary == 0 ? real : real + " +/- " + number(imaginary) + "i";
  }

  private void addWeights(String group, JsonNode weights) {
    if (weights.isObject()) {
      String size = weights.path("synapses").asLong() + " synapses";
      addRange(group, size, weights.path("min").asDouble(), weights.path("max").asDouble());
    } else if (weights.size() * weights.path(0).size() <= MOST_LISTED) {
      Function<JsonNode, String> row = each -> list(each, " ", w -> number(w.asDouble()));
      add("weights", "%s: %s", group, list(weights, "; ", row));
    } else {
      DoubleSummaryStatistics all =
          weights
              .valueStream()
              .flatMap(JsonNode::valueStream)
              .mapToDouble(JsonNode::asDouble)
              .summaryStatistics();
      addRange(group, weights.size() + " x " + weights.path(0).size(), all.getMin(), all.getMax());
    }
  }

  private void addRange(String group, String size, double least, double most) {
    add("weights", "%s: %s, from %s to %s", group, size, number(least), number(most));
  }

  private static String list(
      Iterable<JsonNode> items, String separator, Function<JsonNode, String> word) {
    StringBuilder text = new StringBuilder();
    int count = 0;
    for (JsonNode item : items) {
      text.append(count == 0 ? "" : separator);
      if (count++ == MOST_LISTED) {
        return text.append("...").toString();
      }
      text.append(word.apply(item));
    }
    return text.toString();
  }

  private static String fixed(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }

  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return "undefined";
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e9
        ? rounded.toPlainString()
        : rounded.toString().toLowerCase(Locale.ROOT);
  }
}

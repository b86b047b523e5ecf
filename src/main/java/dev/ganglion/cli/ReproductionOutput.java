package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.experiment.Batch;
import dev.ganglion.experiment.Estimate;
import dev.ganglion.experiment.Outcome;
import dev.ganglion.experiment.Reproduction;
import dev.ganglion.experiment.Reproduction.Case;
import dev.ganglion.experiment.Reproduction.Finding;
import dev.ganglion.experiment.Reproduction.Group;
import dev.ganglion.experiment.internal.ModelJson;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.metrics.Curve;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** A reproduction as a table or as JSON. */
final class ReproductionOutput {
  /** The keys of Table 1, which every method has, if only as null. */
  private static final List<String> TABLE_KEYS =
      List.of("mean", "wellSegmented", "bottom5", "weightError", "convergence");

  private ReproductionOutput() {}

  static void print(Reproduction result, Batch batch, PrintWriter out) {
    String source = batch.closedForm() ? "closed forms" : "simulated circuits";
    out.println(result.title() + " (" + source + ", seed " + batch.seed() + ")");
    out.println();
    TextTable table = new TextTable(2);
    table.add("method", "measure", "ours", "95% interval", "paper");
    String previous = "";
    for (Finding finding : result.findings()) {
      Estimate ours = finding.ours();
      if (Double.isNaN(ours.value())) {
        continue;
      }
      boolean samples = finding.measure().equals("convergence");
      String digits = samples ? "%,.0f" : "%.3f";
      table.add(
          finding.method().equals(previous) ? "" : finding.method(),
          finding.label(),
          format(digits, ours.value()),
          Double.isNaN(ours.low())
              ? ""
              : format(digits, ours.low()) + " to " + format(digits, ours.high()),
          format(samples ? digits : "%.2f", finding.paper()));
      previous = finding.method();
    }
    table.print(out);
    out.println();
    result.notes().forEach(out::println);
  }

  /** The table, and with {@code data} also every run behind it. */
  static ObjectNode json(Reproduction result, Batch batch, boolean data) {
    ObjectNode json = JsonValues.object().put("name", result.name());
    json.put("signals", batch.signals()).put("samples", batch.samples());
    json.put("seed", batch.seed()).put("closedForm", batch.closedForm());
    ObjectNode methods = json.putObject("methods");
    ObjectNode intervals = json.putObject("intervals");
    ObjectNode paper = json.putObject("paper");
    for (Finding finding : result.findings()) {
      Estimate ours = finding.ours();
      String method = finding.method();
      if (result.name().equals("table1") && !methods.has(method)) {
        TABLE_KEYS.forEach(methods.putObject(method)::putNull);
      }
      methods.withObjectProperty(method).set(finding.measure(), JsonValues.of(ours.value()));
      if (!Double.isNaN(ours.low())) {
        intervals
            .withObjectProperty(method)
            .set(finding.measure(), JsonValues.array(ours.low(), ours.high()));
      }
      if (!Double.isNaN(finding.paper())) {
        paper.withObjectProperty(method).put(finding.measure(), finding.paper());
      }
    }
    result.notes().forEach(json.putArray("notes")::add);
    if (data) {
      ArrayNode groups = json.putArray("groups");
      result.groups().forEach(group -> groups.add(json(group)));
    }
    return json;
  }

  private static ObjectNode json(Group group) {
    ObjectNode json = JsonValues.object().put("name", group.name());
    json.setAll(JsonValues.of(group.properties()));
    ArrayNode signals = json.putArray("signals");
    for (Case signal : group.cases()) {
      // As text, since many JSON readers round a 64-bit number.
      ObjectNode item = signals.addObject().put("seed", Long.toString(signal.seed()));
      item.setAll(JsonValues.of(signal.properties()));
      item.set("truth", JsonValues.array(signal.truth(), ModelJson::of));
      ObjectNode methods = item.putObject("methods");
      signal.outcomes().forEach((method, outcome) -> methods.set(method, json(outcome)));
    }
    return json;
  }

  private static ObjectNode json(Outcome outcome) {
    ObjectNode json = JsonValues.object();
    json.set("score", JsonValues.of(outcome.score()));
    json.put("convergence", outcome.rolling().values().isEmpty() ? null : outcome.convergence());
    json.put("diverged", outcome.diverged());
    json.set("asymmetry", JsonValues.of(outcome.asymmetry()));
    json.set("weightError", JsonValues.of(outcome.weightError()));
    json.set("learned", JsonValues.array(outcome.learned(), ModelJson::of));
    json.set("rolling", json(outcome.rolling()));
    json.set("weightErrors", json(outcome.weightErrors()));
    return json;
  }

  private static ObjectNode json(Curve curve) {
    ObjectNode json = JsonValues.object().put("step", curve.step());
    return json.set("values", JsonValues.array(curve.values(), JsonValues::of));
  }

  private static String format(String digits, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, digits, value);
  }
}

package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.engine.Simulation.Settling;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Comparison.Difference;
import dev.ganglion.experiment.Run;
import dev.ganglion.internal.JsonValues;
import java.io.PrintWriter;
import java.util.Locale;

/** What a finished comparison found, as text or JSON. */
record ComparisonSummary(Run run, Comparison comparison) {
  ObjectNode json() {
    ObjectNode json = JsonValues.object();
    json.put("circuit", run.circuit().name()).put("reference", comparison.referenceName());
    json.put("steps", steps()).put("agrees", comparison.firstMismatch().isEmpty());
    json.put("tolerance", comparison.tolerance());
    json.set("maxError", JsonValues.of(comparison.maxError()));
    comparison.worstOutput().ifPresent(d -> json.set("outputError", JsonValues.of(d.size())));
    comparison.worstWeight().ifPresent(d -> json.set("weightError", JsonValues.of(d.size())));
    comparison.labelAgreement().ifPresent(fraction -> json.put("labelAgreement", fraction));
    json.putNull("firstMismatch");
    comparison.firstMismatch().ifPresent(first -> json.set("firstMismatch", json(first)));
    RunSummary.addSettling(json.putArray("settling"), run.simulation());
    run.scorer().ifPresent(scorer -> json.set("score", JsonValues.of(scorer.score())));
    return json;
  }

  private static ObjectNode json(Difference difference) {
    ObjectNode json = JsonValues.object();
    json.put("step", difference.step()).put("name", difference.name());
    json.put("circuit", difference.circuit());
    return json.set("reference", JsonValues.of(difference.reference()));
  }

  void print(PrintWriter out) {
    TextTable table = new TextTable(2);
    table.add("circuit", run.circuit().name());
    table.add("against", comparison.referenceName());
    table.add("steps", String.format(Locale.ROOT, "%,d", steps()));
    comparison.worstOutput().ifPresent(worst -> table.add("output error", describe(worst)));
    comparison.worstWeight().ifPresent(worst -> table.add("weight error", describe(worst)));
    comparison.labelAgreement().ifPresent(same -> table.add("labels", describe(same)));
    for (Settling settling : run.simulation().settling()) {
      String block = String.join(", ", settling.block().populations());
      table.add(
          "settling",
          String.format(
              Locale.ROOT,
              "%s: %.1f iterations a step, at most %,d",
              block,
              mean(settling),
              settling.most()));
    }
    run.scorer()
        .ifPresent(
            scorer -> table.add("score", String.format(Locale.ROOT, "%.3f", scorer.score())));
    table.print(out);
    String tolerance = brief(comparison.tolerance());
    out.println(
        comparison
            .firstMismatch()
            .map(
                first ->
                    String.format(
                        Locale.ROOT,
                        "They differ by more than %s, first at step %d: %s is %.9g, not %.9g.",
                        tolerance,
                        first.step(),
                        first.name(),
                        first.circuit(),
                        first.reference()))
            .orElse("They agree within " + tolerance + "."));
  }

  private String describe(double sameLabels) {
    long differing = Math.round((1 - sameLabels) * (double) steps());
    return differing == 0
        ? "the same at every step"
        : String.format(
            Locale.ROOT,
            "%.3f%% the same; %,d differ",
            Math.floor(1e5 * sameLabels) / 1e3,
            differing);
  }

  private static String describe(Difference worst) {
    return worst.size() == 0
        ? "0"
        : String.format(
            Locale.ROOT,
            "%s at most, in %s at step %d",
            brief(worst.size()),
            worst.name(),
            worst.step());
  }

  private long steps() {
    return run.simulation().steps();
  }

  private double mean(Settling settling) {
    return (double) settling.iterations() / (double) steps();
  }

  private static String brief(double value) {
    return String.format(Locale.ROOT, "%.2g", value).replaceAll("(\\.0)?e(-?)\\+?0*(?=\\d)", "e$2");
  }
}

package dev.ganglion.experiment.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.experiment.Comparison;
import dev.ganglion.experiment.Comparison.Difference;
import dev.ganglion.experiment.Run;
import dev.ganglion.internal.JsonValues;
import java.util.Locale;

/** What a finished comparison found, as text or JSON. */
public record ComparisonSummary(Run run, Comparison comparison) {
  public Summary build() {
    Summary summary = new Summary();
    summary.say("circuit", "%s", run.circuit().name());
    summary.say("against", "%s", comparison.referenceName());
    summary.say("steps", "%,d", steps());
    comparison.worstOutput().ifPresent(worst -> summary.say("output error", "%s", describe(worst)));
    comparison.worstWeight().ifPresent(worst -> summary.say("weight error", "%s", describe(worst)));
    comparison.labelAgreement().ifPresent(same -> summary.say("labels", "%s", describe(same)));
    ObjectNode json = summary.json;
    json.put("circuit", run.circuit().name()).put("reference", comparison.referenceName());
    json.put("steps", steps()).put("agrees", comparison.firstMismatch().isEmpty());
    json.put("tolerance", comparison.tolerance());
    json.set("maxError", JsonValues.of(comparison.maxError()));
    comparison.worstOutput().ifPresent(d -> json.set("outputError", JsonValues.of(d.size())));
    comparison.worstWeight().ifPresent(d -> json.set("weightError", JsonValues.of(d.size())));
    comparison.labelAgreement().ifPresent(fraction -> json.put("labelAgreement", fraction));
    json.putNull("firstMismatch");
    comparison.firstMismatch().ifPresent(first -> json.set("firstMismatch", json(first)));
    summary.addSettling(run.simulation());
    run.scorer().ifPresent(scorer -> json.set("score", JsonValues.of(scorer.score())));
    run.scorer().ifPresent(scorer -> summary.say("score", "%.3f", scorer.score()));
    return summary;
  }

  private static ObjectNode json(Difference difference) {
    ObjectNode json = JsonValues.object();
    json.put("step", difference.step()).put("name", difference.name());
    json.put("circuit", difference.circuit());
    return json.set("reference", JsonValues.of(difference.reference()));
  }

  public String verdict() {
    return "They " + finding();
  }

  /** The verdict without its subject. */
  public String finding() {
    String tolerance = brief(comparison.tolerance());
    Difference first = comparison.firstMismatch().orElse(null);
    if (first == null) {
      return "agree within " + tolerance + ".";
    }
    String values =
        String.format(Locale.ROOT, "%.9g, not %.9g", first.circuit(), first.reference());
    return "differ by more than %s, first at step %s: %s is %s."
        .formatted(tolerance, first.step(), first.name(), values);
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

  private static String brief(double value) {
    return String.format(Locale.ROOT, "%.2g", value).replaceAll("(\\.0)?e(-?)\\+?0*(?=\\d)", "e$2");
  }
}

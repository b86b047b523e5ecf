package dev.ganglion.report;

import dev.ganglion.circuit.Circuit;
import dev.ganglion.experiment.Run;
import dev.ganglion.report.Poles.Model;
import dev.ganglion.signal.Arma;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The autoregressive models at the end of a run, beside the true ones where those are known. */
final class LearnedModels {

  private static final int MOST_MODELS = 32;

  private LearnedModels() {}

  static void add(Page page, Run run) {
    Circuit.Predictors predictors = run.circuit().predictors().orElse(null);
    if (predictors == null) {
      return;
    }
    double[] weights = run.simulation().weightProbe(predictors.synapses()).toArray();
    if (!Arrays.stream(weights).allMatch(Double::isFinite)) {
      return; // A run that diverged on a pipe still gets its page.
    }
    List<Model> learned = new ArrayList<>();
    run.models().stream()
        .limit(MOST_MODELS)
        .forEach(m -> learned.add(new Model(m.coefficients(), m.poles(), learned.size())));
    if (learned.isEmpty()) {
      return;
    }
    List<Model> truth =
        run.feed().origin().law().stream()
            .flatMap(law -> IntStream.range(0, law.channels()).mapToObj(law::weights))
            .map(rows -> Arrays.stream(rows).map(Arma::new).toList())
            .flatMap(processes -> Poles.coloured(processes, States.colours(run)).stream())
            .limit(MOST_MODELS)
            .toList();
    Figure coefficients = new Figure("Coefficients", Axis.whole("lag"), Axis.linear("weight"));
    for (Model model : learned) {
      coefficients.add(Mark.line(Palette.of(model.colour())).sized(1), byLag(model));
    }
    Figure poles = Poles.figure("Poles and the unit circle", learned, truth);
    page.section("What it learned")
        .paragraph("Each model has the colour of its label.")
        .figures(
            run.circuit().inputWidth() > 1
                ? List.of(poles)
                : List.of(poles, Poles.mark(coefficients, learned, truth, LearnedModels::byLag)));
  }

  private static Points byLag(Model model) {
    List<Double> weights = model.coefficients();
    List<Integer> lags = IntStream.rangeClosed(1, weights.size()).boxed().toList();
    return Points.of(lags, lag -> lag, lag -> weights.get(lag - 1));
  }
}

package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Grading;
import dev.ganglion.experiment.Grading.Column;
import dev.ganglion.experiment.internal.Summary;
import dev.ganglion.metrics.Confusion;
import dev.ganglion.metrics.Curve;
import dev.ganglion.metrics.Scorer;
import dev.ganglion.metrics.WeightError;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.TableWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Score labels, from Ganglion or any other segmenter, against the true states.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion score labels.csv signal.csv",
      "  ganglion score both.csv --labels predicted --truth activity --json",
      "  ganglion run biowta signal.csv --out - | ganglion score - signal.csv",
      "  ganglion score labels.csv signal.csv --weights run.json --true-weights true.json"
    })
final class ScoreCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "LABELS",
      description = "A table or .npy file with a label in each row, or - for standard input.")
  Path labelsFile;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "TRUTH",
      description = "The file with the true states (default: the same file).")
  @Nullable Path truthFile;

  @Option(
      names = "--labels",
      paramLabel = "COLUMN",
      description = "The column of labels (default: \"label\", or the only one).")
  @Nullable String labelsColumn;

  @Option(
      names = "--truth",
      paramLabel = "COLUMN",
      description = "The column of true states (default: \"state\", or the only one).")
  @Nullable String truthColumn;

  @Option(
      names = "--window",
      paramLabel = "N",
      description = "Samples in the rolling window (default: 5000).")
  int window = Scorer.WINDOW;

  @Option(
      names = "--window-step",
      paramLabel = "N",
      description = "How far the window moves each time (default: a fifth of it).")
  @Nullable Integer windowStep;

  @Option(
      names = "--rolling",
      paramLabel = "FILE",
      description = "Write the accuracy in each window, as CSV or .npy.")
  @Nullable Path rolling;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "Learned AR coefficients: {\"w\": [[...], [...]]}, or what run --json prints.")
  @Nullable Path weights;

  @Option(
      names = "--true-weights",
      paramLabel = "FILE",
      description = "The true ones, as generate --weights-out writes them.")
  @Nullable Path trueWeights;

  @Option(names = "--json", description = "Print the scores as one JSON object.")
  boolean json;

  @Mixin TableOptions table;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    outputs.reads("the labels", labelsFile);
    outputs.reads("the true states", truthFile);
    outputs.reads("the weights", weights);
    outputs.reads("the true weights", trueWeights);
    OutputFile curve = rolling == null ? null : outputs.open("--rolling", rolling);
    double weightError = weightError();
    Grading grading = grade(terminal);
    if (curve != null) {
      write(grading.scorer().rolling(), curve, terminal);
    }
    outputs.commit();
    outputs.print(summary(grading, weightError), json);
    if (!json) {
      outputs.summary().println();
      for (var pair : grading.assignment().entrySet()) {
        String label = pair.getValue().map(" is label "::concat).orElse(" has no label");
        outputs.summary().println("state " + pair.getKey() + label);
      }
    }
    return Main.DONE;
  }

  private double weightError() {
    if (weights == null && trueWeights == null) {
      return Double.NaN;
    }
    if (weights == null || trueWeights == null) {
      throw new InputException("the weight error needs both --weights and --true-weights");
    }
    double error =
        WeightError.of(
            WeightsFile.read(weights, "--weights"),
            WeightsFile.read(trueWeights, "--true-weights"));
    if (Double.isNaN(error)) {
      throw new InputException(
          trueWeights + ": the weight error needs true models that differ, and of a usual size");
    }
    return error;
  }

  private Grading grade(Terminal terminal) {
    Scorer scorer =
        new Scorer(window, Objects.requireNonNullElse(windowStep, Math.max(1, window / 5)));
    Path other = Objects.requireNonNullElse(truthFile, labelsFile);
    boolean shared = other.equals(labelsFile);
    if (shared && (isPiped(other) || (Files.exists(other) && !Files.isRegularFile(other)))) {
      throw new InputException(
          name(other)
              + " is not a file that can be read twice; give the true states in a second file");
    }
    // In one file, the only column must not stand for both.
    String labelsName = shared ? Objects.requireNonNullElse(labelsColumn, "label") : labelsColumn;
    SignalReader labelsReader = table.reader().statesOnly("label").truth(labelsName);
    String truthName = shared ? Objects.requireNonNullElse(truthColumn, "state") : truthColumn;
    SignalReader truthReader = table.reader().statesOnly("state").truth(truthName);
    try (SignalSource labels = open(labelsReader, labelsFile, terminal);
        SignalSource truth = open(truthReader, other, terminal)) {
      return Grading.of(
          new Column(name(labelsFile), labels), new Column(name(other), truth), scorer);
    }
  }

  private static SignalSource open(SignalReader reader, Path file, Terminal terminal) {
    reader.messages(terminal::notice);
    return isPiped(file) ? reader.open(terminal.in(), name(file)) : reader.open(file);
  }

  private static boolean isPiped(Path file) {
    return file.toString().equals("-");
  }

  private static String name(Path file) {
    return isPiped(file) ? "standard input" : file.toString();
  }

  private void write(Curve curve, OutputFile file, Terminal terminal) {
    if (curve.values().isEmpty()) {
      terminal.notice("there are fewer samples than one window of " + window + "; lower --window");
    }
    TableWriter rows = TableWriter.of(file, List.of("start", "accuracy"));
    for (int i = 0; i < curve.values().size(); i++) {
      rows.write(new double[] {(double) (i * curve.step()), curve.values().get(i)});
    }
    rows.finish();
  }

  private static Summary summary(Grading grading, double weightError) {
    Scorer scorer = grading.scorer();
    Confusion whole = scorer.whole();
    Summary all = new Summary();
    all.add("samples", "samples", whole.total(), "");
    all.json.put("leftOut", grading.leftOut());
    all.add(
        "score", "score", scorer.score(), "accuracy on the last fifth, under the best assignment");
    all.add("accuracy", "accuracy", whole.accuracy(), "the same on all samples");
    Number time = scorer.rolling().values().isEmpty() ? (Number) Double.NaN : scorer.convergence();
    all.add(
        "convergence", "convergence time", time, "start of the first window with 90% of the score");
    double information = whole.adjustedMutualInformation();
    all.add(
        "adjustedMutualInformation", "adjusted mutual information", information, "on all samples");
    all.add("covering", "covering", scorer.covering(), "on all samples");
    String states = String.join(" minus that of ", grading.sortedStates());
    all.add("asymmetry", "asymmetry", grading.asymmetry(), "error rate of " + states);
    all.add(
        "weightError",
        "weight error",
        weightError,
        "1 is every model on the mean of the true ones");
    ObjectNode assignment = all.json.putObject("assignment");
    grading.assignment().forEach((state, label) -> assignment.put(state, label.orElse(null)));
    return all;
  }
}

package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.report.SegmentReport;
import dev.ganglion.segment.LearnedStates;
import dev.ganglion.segment.Segmentation;
import dev.ganglion.segment.Segmenter;
import dev.ganglion.signal.SignalReader;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.TableWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Finds the states of recordings. */
@Command(
    description = "Find the states of recordings, and where each one begins and ends.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  ganglion segment recording.csv",
      "  ganglion segment night.csv --states 4 --min-length 3000 --segments stages.csv",
      "  ganglion segment monday.wav tuesday.wav --resample 8000 --save bird.states",
      "  ganglion segment friday.wav --resample 8000 --load bird.states --out labels.csv",
      "  sensor | ganglion segment - --load walk.states --live"
    })
final class SegmentCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "SIGNAL",
      description =
          "Tables, WAV or .npy files, or - for standard input. All share one set of states.")
  List<Path> signals = new ArrayList<>();

  @Option(
      names = "--states",
      paramLabel = "K",
      description = "The number of states (default: found from the signal).")
  @Nullable Integer states;

  @Option(
      names = "--min-length",
      paramLabel = "N",
      converter = Count.Positive.class,
      description = "The fewest samples in a segment.")
  long minLength = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seed of the circuits' random weights (default: 0).")
  long seed;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write each sample's label, as .csv, .tsv or .npy.")
  @Nullable Path out;

  @Option(
      names = "--segments",
      paramLabel = "FILE",
      description = "Write a row for each segment; .txt gives an Audacity label track.")
  @Nullable Path segments;

  @Option(names = "--save", paramLabel = "FILE", description = "Save the learned states.")
  @Nullable Path save;

  @Option(
      names = "--load",
      paramLabel = "FILE",
      description = "Label with saved states, and learn none.")
  @Nullable Path load;

  @Option(
      names = "--live",
      description = "With --load: label each sample as it arrives, to --out or standard output.")
  boolean live;

  @Option(names = "--json", description = "Print the summary as one JSON object.")
  boolean json;

  @Option(
      names = "--trials",
      paramLabel = "COLUMN",
      description = "The column that changes with each trial (default: one named trial or sweep).")
  @Nullable String trials;

  @Mixin ReportOption report;
  @Mixin ReaderOptions reading;
  @Mixin ProgressOptions progress;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    outputs.reads("the saved states", load);
    signals.forEach(signal -> outputs.reads("a signal", signal));
    int shortest = (int) Math.min(minLength, Integer.MAX_VALUE);
    if (live) {
      labelLive(shortest, terminal, outputs);
      return Main.DONE;
    }
    Segmenter segmenter = new Segmenter().seed(seed).minLength(shortest);
    if (states != null) {
      segmenter.states(states);
    }
    if (load != null) {
      segmenter.using(LearnedStates.read(load));
    }
    outputs.reserve("--out", out);
    outputs.reserve("--segments", segments);
    outputs.reserve("--save", save);
    outputs.reserve("--report", report.file);
    List<String> names = signals.stream().map(ReaderOptions::name).toList();
    Segmentation found = segment(segmenter, names, terminal, outputs);

    found.warnings().forEach(terminal::notice);
    SegmentationOutput output = new SegmentationOutput(found, names);
    String origin = load != null ? "saved" : states != null ? "given" : "found";
    Outputs.each(
        () -> outputs.replace(save, found.learned()::write),
        () -> outputs.replace(out, output::writeLabels),
        () -> outputs.replace(segments, output::writeSegments),
        () ->
            outputs.replace(
                report.file,
                file ->
                    file.write(SegmentReport.html(found, names, ReportOption.invocation(spec)))),
        () -> outputs.print(output.summary(origin), json));
    return Main.DONE;
  }

  private Segmentation segment(
      Segmenter segmenter, List<String> names, Terminal terminal, Outputs outputs) {
    List<SignalSource> sources = new ArrayList<>();
    try (ProgressOptions.Bar bar = new ProgressOptions.Bar(terminal.err(), "segment")) {
      signals.forEach(signal -> sources.add(open(signal, terminal, outputs)));
      if (progress.isShown()) {
        segmenter.progress(share -> bar.show((long) (100 * share), 100));
      }
      return segmenter.segment(sources, names);
    } finally {
      sources.forEach(SignalSource::close);
    }
  }

  private void labelLive(int shortest, Terminal terminal, Outputs outputs) {
    for (String option :
        List.of("--states", "--segments", "--save", "--json", "--report", "--truth")) {
      if (isGiven(option)) {
        throw new InputException("--live writes only labels, so it cannot take " + option);
      }
    }
    if (load == null || signals.size() > 1) {
      throw new InputException("--live needs one signal, and states from --load FILE");
    }
    LearnedStates learned = LearnedStates.read(load);
    OutputFile file = outputs.open("--out", out == null ? Path.of("-") : out);
    TableWriter table = TableWriter.of(file, List.of("t", "label"));
    Interruption.Watch watch = terminal.interruption().watch();
    try (watch;
        SignalSource source = open(signals.get(0), terminal, outputs)) {
      learned.check(source.channels()).forEach(terminal::notice);
      double[] sample = new double[source.width()];
      ToIntFunction<double[]> labeller = learned.live(shortest);
      try {
        for (long t = 0, trial = 0; source.next(sample); t++) {
          if (source.trial() != trial) {
            trial = source.trial();
            labeller = learned.live(shortest);
          }
          table.write(new double[] {(double) t, labeller.applyAsInt(sample)});
          terminal.interruption().check();
        }
      } catch (Interruption.Stop | InputException cause) {
        table.finish();
        if (file.isRewritable()) {
          outputs.keepAside(file); // A pipe cannot be played again.
        }
        throw cause;
      }
      table.finish();
      outputs.commit();
    }
  }

  private SignalSource open(Path signal, Terminal terminal, Outputs outputs) {
    SignalReader reader = reading.reader().messages(terminal::notice).beforeWaiting(outputs::flush);
    return reading.open(signal, trials == null ? reader : reader.trials(trials), terminal);
  }
}

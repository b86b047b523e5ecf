package dev.ganglion.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ganglion.InputException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.internal.ModelJson;
import dev.ganglion.experiment.internal.Playback;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.signal.SwitchingArma;
import dev.ganglion.signal.TableWriter;
import dev.ganglion.signal.Take;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Write a signal that switches between ARMA processes or recordings, with its true states.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  ganglion generate --seed 1 --out signal.csv",
      "  ganglion generate --states 3 --order 4 --ma-order 1 --channels 2 --out signal.npy",
      "  ganglion generate --ar 0.9 --ar -0.5,0.2 --mean-dwell 400 | ganglion run biowta - --truth state",
      "  ganglion generate --splice a.wav o.wav --out ao.wav --states-out ao.csv"
    })
final class GenerateCommand extends Subcommand {
  private static final double WAV_PEAK = 0.99;

  @Mixin GeneratorOptions signal;

  @Option(
      names = "--noise",
      paramLabel = "SD",
      description = "The noise's standard deviation (default: what gives the signal variance 1).")
  @Nullable Double noise;

  @Option(
      names = {"--sample-rate", "--resample"},
      paramLabel = "HZ",
      description = "The rate of WAV output, to which recordings are brought (default: 8000).")
  int sampleRate = GeneratorOptions.AUDIO_RATE;

  @Option(names = "--seed", paramLabel = "N", description = "The random seed (default: 0).")
  long seed;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "CSV or .npy with a last column \"state\", or .wav (default: standard output).")
  Path out = Path.of("-");

  @Option(
      names = "--states-out",
      paramLabel = "FILE",
      description = "Write the true states by themselves, as a WAV file needs.")
  @Nullable Path statesOut;

  @Option(
      names = "--weights-out",
      paramLabel = "FILE",
      description = "Write the true AR coefficients in the form that --init reads.")
  @Nullable Path weightsOut;

  @Option(
      names = "--json",
      description = "Print the processes, their poles and zeros, and the noise. Needs --out.")
  boolean json;

  @Override
  int run(Terminal terminal, Outputs outputs) {
    check();
    signal.splice.forEach(file -> outputs.reads("a recording", file));
    OutputFile file = outputs.open("--out", out);
    TableWriter states =
        statesOut == null
            ? null
            : TableWriter.of(outputs.open("--states-out", statesOut), List.of("state"));
    ObjectNode summary = JsonValues.object().put("samples", signal.samples).put("seed", seed);
    Take take =
        signal.isSpliced()
            ? signal.takes(sampleRate).apply(seed)
            : autoregressive(outputs, summary);
    summary.put("gain", write(take, file, states));
    outputs.commit();
    if (json) {
      terminal.printJson(summary);
    }
    return Main.DONE;
  }

  private void check() {
    if (sampleRate < 1) {
      throw new InputException("--sample-rate must be at least 1, not " + sampleRate);
    }
    if (noise != null && !(noise > 0 && noise < Double.POSITIVE_INFINITY)) {
      throw new InputException("--noise must be above 0, not " + noise);
    }
    if (signal.isSpliced() && (noise != null || weightsOut != null)) {
      throw new InputException(
          "recordings have no true model, so --splice cannot be used with --noise or --weights-out");
    }
    if (weightsOut != null && signal.channels > 1) {
      throw new InputException("--weights-out describes one channel; use --json for several");
    }
  }

  private Take autoregressive(Outputs outputs, ObjectNode summary) {
    SwitchingArma law = signal.law(seed);
    double[] levels =
        noise == null
            ? law.noiseForUnitVariance(seed, signal.samples)
            : Collections.nCopies(law.channels(), noise).stream().mapToDouble(sd -> sd).toArray();
    summary.put("minDwell", law.dwell().minimum()).put("meanDwell", law.dwell().mean());
    summary.set("noise", JsonValues.array(levels));
    if (json) {
      ArrayNode states = summary.putArray("states");
      law.processes().forEach(channels -> states.add(JsonValues.array(channels, ModelJson::of)));
    }
    if (weightsOut != null) {
      outputs.open("--weights-out", weightsOut).print(WeightsFile.text(law.weights(0)));
    }
    return new Take(signal.samples, () -> law.start(seed, levels));
  }

  /** Returns the factor by which the samples were scaled: audio must stay within ±1. */
  private double write(Take take, OutputFile file, @Nullable TableWriter states) {
    boolean audio = out.toString().toLowerCase(Locale.ROOT).endsWith(".wav");
    double gain = audio ? WAV_PEAK / peak(take) : 1;
    Playback generator = new Playback(take);
    int channels = generator.width();
    List<String> columns =
        Stream.concat(generator.channels().stream(), Stream.of("state")).toList();
    TableWriter table =
        audio
            ? TableWriter.wav(file, channels, sampleRate, take.length())
            : TableWriter.of(file, columns);
    double[] row = new double[audio ? channels : channels + 1];
    double[] state = new double[1];
    while (generator.next(row)) {
      state[0] = generator.truth();
      for (int c = 0; c < row.length; c++) {
        row[c] = c < channels ? gain * row[c] : state[0];
      }
      table.write(row);
      if (states != null) {
        states.write(state);
      }
    }
    table.finish();
    if (states != null) {
      states.finish();
    }
    return gain;
  }

  private static double peak(Take take) {
    Playback generator = new Playback(take);
    double[] sample = new double[generator.width()];
    double peak = Double.MIN_NORMAL;
    while (generator.next(sample)) {
      for (double value : sample) {
        peak = Math.max(peak, Math.abs(value));
      }
    }
    return peak;
  }
}

package dev.ganglion.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.ganglion.signal.Generator;
import dev.ganglion.signal.SwitchingArma;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/**
 * Pipes labelled CSV through {@code run} in a 64 MB heap, first a tenth of the samples and then all
 * of them, and counts the rows that come back. Arguments: [samples] [circuit].
 */
public final class PipeSoak {
  private static final int BLOCK = SwitchingArma.PAPER_SAMPLES;

  private record Cost(double seconds, double processorSeconds) {}

  private PipeSoak() {}

  /** Fails if the run does, or if a row is missing. */
  public static void main(String[] args) throws IOException, InterruptedException {
    long blocks = (long) Double.parseDouble(args.length > 0 ? args[0] : "1e8") / BLOCK;
    String circuit = args.length > 1 ? args[1] : "biowta";
    byte[] block = block();
    Cost tenth = measure(circuit, block, blocks / 10);
    Cost all = measure(circuit, block, blocks);
    System.out.printf(
        "ten times the samples took %.1f times the time, and %.1f times the processor time%n",
        all.seconds() / tenth.seconds(), all.processorSeconds() / tenth.processorSeconds());
  }

  private static byte[] block() {
    Generator generator = SwitchingArma.paper(0).take(0, BLOCK).play();
    double[] sample = new double[1];
    StringBuilder text = new StringBuilder();
    for (int t = 0; t < BLOCK; t++) {
      int state = generator.next(sample);
      text.append(String.format(Locale.ROOT, "%.6f,%d\n", sample[0], state));
    }
    return text.toString().getBytes(US_ASCII);
  }

  private static Cost measure(String circuit, byte[] block, long blocks)
      throws IOException, InterruptedException {
    var builder = new ProcessBuilder("./ganglion", "run", circuit, "-", "--truth=state", "--out=-");
    builder.environment().put("JAVA_OPTS", "-Xmx64m");
    long start = System.nanoTime();
    Process run = builder.redirectError(Redirect.INHERIT).start();
    CompletableFuture<Duration> writer =
        CompletableFuture.supplyAsync(() -> feed(run, block, blocks));
    long rows = countLines(run.getInputStream()) - 1;
    if (run.waitFor() != 0 || rows != blocks * BLOCK) {
      throw new IllegalStateException("exit code " + run.exitValue() + " after " + rows + " rows");
    }
    Cost cost = new Cost((System.nanoTime() - start) / 1e9, writer.join().toMillis() / 1e3);
    System.out.printf(
        "%,d samples: %.1f s, %.1f s of processor time%n",
        rows, cost.seconds(), cost.processorSeconds());
    return cost;
  }

  /** Returns the processor time that the run has used when the last sample goes in. */
  private static Duration feed(Process run, byte[] block, long blocks) {
    try (OutputStream in = run.getOutputStream()) {
      in.write("y,state\n".getBytes(US_ASCII));
      for (long k = 0; k < blocks; k++) {
        in.write(block);
      }
      return run.info().totalCpuDuration().orElse(Duration.ZERO);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long countLines(InputStream stream) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long lines = 0;
    for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
      for (int k = 0; k < count; k++) {
        lines += buffer[k] == '\n' ? 1 : 0;
      }
    }
    return lines;
  }
}

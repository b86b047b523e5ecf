package dev.ganglion.experiment;

import dev.ganglion.signal.Dwell;
import dev.ganglion.signal.Generator;
import dev.ganglion.signal.SignalSource;
import dev.ganglion.signal.SwitchingArma;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Where a run's samples come from, before they are scaled. */
public final class Origin implements AutoCloseable {
  /** What can be done with a signal depends on its kind. */
  public enum Kind {
    /** It can be read again. */
    FILE,
    /** It passes only once. */
    PIPE,
    /** It is endless, and follows from a seed. */
    GENERATED,
    /** Endless samples of no channels, for a circuit without inputs. */
    NONE
  }

  private static final int PAPER_STATES = 2;
  private static final int PAPER_ORDER = 3;

  final SignalSource source;
  private final Kind kind;
  private final String name;
  private final Supplier<SignalSource> again;
  private final Optional<SwitchingArma> law;

  private Origin(
      Kind kind,
      String name,
      SignalSource source,
      Supplier<SignalSource> again,
      Optional<SwitchingArma> law) {
    this.kind = kind;
    this.name = name;
    this.source = source;
    this.again = again;
    this.law = law;
  }

  /** A file that is open as {@code source}, and that {@code again} opens anew. */
  public static Origin file(String name, SignalSource source, Supplier<SignalSource> again) {
    return new Origin(Kind.FILE, name, source, again, Optional.empty());
  }

  /** A signal that passes only once. */
  public static Origin pipe(String name, SignalSource source) {
    return new Origin(Kind.PIPE, name, source, Origin::onlyOnce, Optional.empty());
  }

  /** The paper's kind of signal. Its scale is that of the paper's length, however long it runs. */
  public static Origin generated(long seed, int channels) {
    SwitchingArma law =
        SwitchingArma.random(
            PAPER_STATES, channels, PAPER_ORDER, 0, SwitchingArma.PAPER_RADIUS, Dwell.PAPER, seed);
    double[] noise = law.noiseForUnitVariance(seed, SwitchingArma.PAPER_SAMPLES);
    Supplier<SignalSource> start = () -> new Generated(law.start(seed, noise));
    return new Origin(Kind.GENERATED, "generated signal", start.get(), start, Optional.of(law));
  }

  /** No signal. */
  public static Origin none() {
    return new Origin(Kind.NONE, "no signal", new Empty(), Empty::new, Optional.empty());
  }

  private static SignalSource onlyOnce() {
    throw new IllegalStateException("a pipe cannot be read again");
  }

  /** Its kind. */
  public Kind kind() {
    return kind;
  }

  /** The name by which the user knows it. */
  public String name() {
    return name;
  }

  /** The true processes of a generated signal. */
  public Optional<SwitchingArma> law() {
    return law;
  }

  /** The number of values in a sample. */
  public int width() {
    return source.width();
  }

  @Override
  public void close() {
    source.close();
  }

  SignalSource reopen() {
    return again.get();
  }

  private static final class Generated implements SignalSource {
    private final Generator generator;
    private int state = -1;

    Generated(Generator generator) {
      this.generator = generator;
    }

    @Override
    public List<String> channels() {
      return generator.channels() == 1
          ? List.of("y")
          : IntStream.range(0, generator.channels()).mapToObj(channel -> "y" + channel).toList();
    }

    @Override
    public boolean next(double[] sample) {
      state = generator.next(sample);
      return true;
    }

    @Override
    public boolean hasTruth() {
      return true;
    }

    @Override
    public int truth() {
      return state;
    }
  }

  private static final class Empty implements SignalSource {
    @Override
    public List<String> channels() {
      return List.of();
    }

    @Override
    public boolean next(double[] sample) {
      return true;
    }
  }
}

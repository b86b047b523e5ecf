package dev.ganglion.engine.internal.program;

import dev.ganglion.expression.Arithmetic;
import dev.ganglion.expression.internal.Exponentials;
import dev.ganglion.expression.internal.Ziggurat;

/**
 * Fills a population's arrays with random numbers. They are the very draws of a plain loop, made
 * faster and shared among threads.
 *
 * <p>A stream can jump to any place, but a normal draw takes a varying number of places. So each
 * thread draws from a fixed stretch of the stream, and the results are then dealt out in order.
 */
public final class Noise {
  /**
   * The places that a normal draw takes on average, rounded down so that the stretches end early.
   */
  private static final double PLACES_A_DRAW = 1.035;

  private static final int SMALLEST_SHARED = 4000;
  private static final int GUIDES = 256;

  /** A thread keeps its count and its place in the stream in the middle of an array of its own. */
  private static final int END = 16;

  private static final int COUNT = 17;

  private final Memory memory;
  private final Crew crew;
  private final Crew.Tasks drawStretch = this::drawStretch;
  private final Crew.Tasks deal = this::deal;
  private final Crew.Tasks drawCounts = this::drawCounts;
  private final double[][] drawn;
  private final long[][] notes;

  /** The chance of each Poisson count or less, and where to start looking in that for a draw. */
  private final double[] below = new double[128];

  private final byte[] guides = new byte[GUIDES];
  private double tabledMean = Double.NaN;

  // The fill that is under way.
  private long start;
  private int array;
  private int stride;
  private int length;
  private double mean;
  private double deviation;

  Noise(Memory memory, Crew crew) {
    this.memory = memory;
    this.crew = crew;
    drawn = new double[crew.size()][0];
    notes = new long[crew.size()][2 * END];
  }

  private void begin(int stream, int array, int stride, int length) {
    start = memory.streams[stream];
    this.array = array;
    this.stride = stride == 0 ? length : stride;
    this.length = length;
  }

  private int slices() {
    return (length - 1) / stride + 1;
  }

  private int length(int slice) {
    return Math.min(stride, length - slice * stride);
  }

  /** The arguments after the stream are those of the {@link Region} and of the function. */
  public void normal(int stream, int array, int stride, int length, double mean, double deviation) {
    begin(stream, array, stride, length);
    this.mean = mean;
    this.deviation = deviation;
    int done = 0;
    if (slices() > 1 && crew.isSharing() && length >= SMALLEST_SHARED) {
      crew.share(drawStretch, 0, slices());
      for (int slice = 0; slice < slices(); slice++) {
        // Rarely a draw runs on into the next stretch, or there are too many. The loop below takes
        // over.
        boolean fits =
            memory.streams[stream] == stretchStart(slice) && done + notes[slice][COUNT] <= length;
        if (fits) {
          done += (int) notes[slice][COUNT];
          memory.streams[stream] = notes[slice][END];
        } else {
          notes[slice][COUNT] = 0;
        }
      }
      int last = slices() - 1;
      int count = (int) notes[last][COUNT];
      if (length - done <= drawn[last].length - count) {
        notes[last][COUNT] =
            draw(
                drawn[last],
                count,
                count + length - done,
                memory.streams,
                stream,
                memory.streams[stream] - Ziggurat.STEP);
        crew.share(deal, 0, slices());
        return;
      }
      memory.streams[stream] = start;
    }
    for (int slice = 0; slice < slices(); slice++) {
      draw(
          memory.reals[array + slice],
          0,
          length(slice),
          memory.streams,
          stream,
          start - Ziggurat.STEP);
    }
  }

  /** Fills a range, or stops early if the stream reaches a state. Returns where it stopped. */
  private int draw(double[] values, int from, int to, long[] streams, int stream, long end) {
    long state = streams[stream];
    int k = from;
    while (k < to && state != end) {
      state += Ziggurat.STEP;
      long bits = Ziggurat.bits(state);
      if (Ziggurat.isInside(bits)) {
        values[k++] = mean + deviation * Ziggurat.candidate(bits);
      } else {
        streams[stream] = state;
        double x = Ziggurat.atEdge(bits, streams, stream);
        state = streams[stream];
        values[k] = mean + deviation * x;
        k += Double.isNaN(x) ? 0 : 1;
      }
    }
    streams[stream] = state;
    return k;
  }

  /** A place that follows a plain candidate, so that a draw nearly always begins there. */
  private long stretchStart(int slice) {
    long places = Math.round(Math.min((long) slice * stride, length - 50L) * PLACES_A_DRAW);
    long state = start + places * Ziggurat.STEP;
    while (slice > 0 && !Ziggurat.isInside(Ziggurat.bits(state))) {
      state += Ziggurat.STEP;
    }
    return state;
  }

  private int drawStretch(int slice) {
    if (drawn[slice].length < 2 * stride) {
      drawn[slice] = new double[2 * stride];
    }
    notes[slice][END] = stretchStart(slice);
    notes[slice][COUNT] =
        draw(drawn[slice], 0, drawn[slice].length, notes[slice], END, stretchStart(slice + 1));
    return 0;
  }

  private int deal(int slice) {
    int first = -slice * stride;
    for (int source = 0; source < slices(); source++) {
      int from = Math.max(first, 0);
      int to = Math.min(first + (int) notes[source][COUNT], length(slice));
      if (from < to) {
        System.arraycopy(drawn[source], from - first, memory.reals[array + slice], from, to - from);
      }
      first += (int) notes[source][COUNT];
    }
    return 0;
  }

  /** A small mean takes one place for each count, so every slice knows where it begins. */
  public void poisson(int stream, int array, int stride, int length, double mean) {
    begin(stream, array, stride, length);
    if (!(mean >= 0 && mean < 30)) {
      for (int k = 0; k < length; k++) {
        memory.reals[array + k / this.stride][k % this.stride] =
            Arithmetic.poisson(memory.streams, stream, mean);
      }
      return;
    }
    if (mean != tabledMean) {
      tabulate(mean);
    }
    crew.share(drawCounts, 0, slices());
    memory.streams[stream] += length * Ziggurat.STEP;
  }

  private void tabulate(double mean) {
    tabledMean = mean;
    double chance = Exponentials.exp(-mean);
    below[0] = chance;
    for (int count = 1; count < below.length; count++) {
      chance *= mean / count;
      below[count] = below[count - 1] + chance;
    }
    below[below.length - 1] = 1;
    for (int guide = 0, count = 0; guide < GUIDES; guide++) {
      while ((double) guide / GUIDES >= below[count]) {
        count++;
      }
      guides[guide] = (byte) count;
    }
  }

  private int drawCounts(int slice) {
    double[] values = memory.reals[array + slice];
    long state = start + (long) slice * stride * Ziggurat.STEP;
    for (int k = 0, end = length(slice); k < end; k++) {
      state += Ziggurat.STEP;
      double draw = Ziggurat.uniform(state);
      int count = guides[(int) (Ziggurat.bits(state) >>> 56)];
      while (draw >= below[count]) {
        count++;
      }
      values[k] = count;
    }
    return 0;
  }
}

package dev.ganglion.engine.internal.program;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Hands out memory. Small things share array 0, at fixed offsets. Each large one has an array to
 * itself, because the JIT vectorises a loop only when all its arrays take the same index.
 */
public final class MemoryLayout {
  private final int mostUnrolled;
  private final Set<String> optional = new HashSet<>();
  private final Map<List<Integer>, Region> scratch = new HashMap<>();

  private final List<Integer> realSizes = new ArrayList<>(List.of(0));
  private final List<Integer> intSizes = new ArrayList<>(List.of(0));
  private final Map<String, Integer> streams = new LinkedHashMap<>();
  private final Map<String, Region> savedReals = new LinkedHashMap<>();
  private final Map<String, Region.Ints> savedInts = new LinkedHashMap<>();

  /** Up to so many values share array 0, and get code of their own in place of a loop. */
  public MemoryLayout(int mostUnrolled) {
    this.mostUnrolled = mostUnrolled;
  }

  public boolean unrolls(int count) {
    return count <= mostUnrolled;
  }

  /** The n-th working region of a length. It keeps nothing from one computation to the next. */
  public Region scratch(int length, int n) {
    return scratch.computeIfAbsent(List.of(length, n), key -> reals(length));
  }

  /** Leaves a gap in the shared arrays, so that two threads' cells lie on different cache lines. */
  public void pad(Slice slice) {
    if (!slice.isWhole()) {
      realSizes.set(0, realSizes.get(0) + 16);
      intSizes.set(0, intSizes.get(0) + 32);
    }
  }

  public Region reals(int length) {
    if (length == Region.WIRED || !unrolls(length)) {
      return rows(1, length);
    }
    Region region = new Region(0, realSizes.get(0), length, 1);
    realSizes.set(0, region.offset() + length);
    return region;
  }

  public Region rows(int count, int length) {
    Region region = new Region(realSizes.size(), 0, length, count);
    for (int row = 0; row < count; row++) {
      realSizes.add(Math.max(length, 0));
    }
    return region;
  }

  public Region.Ints ints(int length) {
    if (length == Region.WIRED || length > 1) {
      intSizes.add(Math.max(length, 0));
      return new Region.Ints(intSizes.size() - 1, 0, length);
    }
    Region.Ints region = new Region.Ints(0, intSizes.get(0), length);
    intSizes.set(0, region.offset() + length);
    return region;
  }

  public Int.Cell counter() {
    return ints(1).first();
  }

  /** VectorSearch state that outlives a step. The name is part of the checkpoint format. */
  public Region saved(String name, Region region) {
    savedReals.put(name, region);
    return region;
  }

  /** The same for state that stays 0 where a checkpoint lacks it. */
  public Region optional(String name, Region region) {
    optional.add(name);
    return saved(name, region);
  }

  public boolean isOptional(String name) {
    return optional.contains(name);
  }

  public Region.Ints saved(String name, Region.Ints region) {
    savedInts.put(name, region);
    return region;
  }

  public int stream(String name) {
    return streams.computeIfAbsent(name, known -> streams.size());
  }

  public Map<String, Region> savedReals() {
    return savedReals;
  }

  public Map<String, Region.Ints> savedInts() {
    return savedInts;
  }

  public List<String> streamNames() {
    return List.copyOf(streams.keySet());
  }

  public Memory allocate(long seed) {
    return new Memory(
        realSizes.stream().map(double[]::new).toArray(double[][]::new),
        intSizes.stream().map(int[]::new).toArray(int[][]::new),
        streamStarts(seed));
  }

  public long[] streamStarts(long seed) {
    return streams.keySet().stream().mapToLong(name -> streamStart(seed, name)).toArray();
  }

  /** A stream depends on the seed and its own name alone, so nothing else can disturb it. */
  public static long streamStart(long seed, String name) {
    long state = new SplitMix64(seed).nextLong();
    for (byte letter : name.getBytes(StandardCharsets.UTF_8)) {
      state = new SplitMix64(state + letter).nextLong();
    }
    return state;
  }
}

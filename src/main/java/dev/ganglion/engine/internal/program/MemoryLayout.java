package dev.ganglion.engine.internal.program;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.core.source64.SplitMix64;

/**
 * Hands out memory. Small things share array 0, at fixed offsets. Each large one has an array to
 * itself, because the JIT vectorises a loop only when all its arrays take the same index.
 */
public final class MemoryLayout {
  private static final int MOST_SHARED = Code.MOST_UNROLLED;

  private final List<Integer> realSizes = new ArrayList<>(List.of(0));
  private final List<Integer> intSizes = new ArrayList<>(List.of(0));
  private final List<String> streams = new ArrayList<>();
  private final Map<String, Region> savedReals = new LinkedHashMap<>();
  private final Map<String, Region.Ints> savedInts = new LinkedHashMap<>();

  public Region reals(int length) {
    if (length == Region.WIRED || length > MOST_SHARED) {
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

  public Region.Ints saved(String name, Region.Ints region) {
    savedInts.put(name, region);
    return region;
  }

  public int stream(String name) {
    if (!streams.contains(name)) {
      streams.add(name);
    }
    return streams.indexOf(name);
  }

  public Map<String, Region> savedReals() {
    return savedReals;
  }

  public Map<String, Region.Ints> savedInts() {
    return savedInts;
  }

  public List<String> streamNames() {
    return streams;
  }

  public Memory allocate(long seed) {
    return new Memory(
        realSizes.stream().map(double[]::new).toArray(double[][]::new),
        intSizes.stream().map(int[]::new).toArray(int[][]::new),
        streams.stream().mapToLong(name -> streamStart(seed, name)).toArray());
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

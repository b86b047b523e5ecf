package dev.ganglion.engine.internal.program;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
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
  /** So many numbers keep what two threads write on different cache lines. */
  private static final int GAP = 16;

  private final int mostUnrolled;
  private final Set<String> optional = new HashSet<>();
  private final Map<List<Object>, Region> scratch = new HashMap<>();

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

  /** The n-th working region for some slices. It keeps nothing from one computation to the next. */
  public Region scratch(List<Slice> slices, int n) {
    return scratch.computeIfAbsent(List.of(slices, n), key -> reals(slices));
  }

  /** Leaves a gap in the shared arrays, so that two threads' cells lie on different cache lines. */
  public void pad(Slice slice) {
    if (!slice.isWhole()) {
      realSizes.set(0, realSizes.get(0) + GAP);
      intSizes.set(0, intSizes.get(0) + 2 * GAP);
    }
  }

  public Region reals(int length) {
    if (length == Region.WIRED || !unrolls(length)) {
      return rows(1, List.of(Slice.whole(length)));
    }
    Region region = new Region(0, realSizes.get(0), length, 1, 0);
    realSizes.set(0, region.offset() + length);
    return region;
  }

  /** A number for each neuron of some slices. */
  public Region reals(List<Slice> slices) {
    return slices.size() == 1 ? reals(slices.get(0).length()) : rows(1, slices);
  }

  public Region rows(int count, List<Slice> slices) {
    Region region =
        new Region(
            realSizes.size(),
            0,
            slices.stream().mapToInt(Slice::length).sum(),
            count,
            slices.get(0).stride());
    for (Slice slice : slices) {
      realSizes.addAll(
          Collections.nCopies(count, Math.max(slice.length(), 0) + (slice.isWhole() ? 0 : GAP)));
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

  /** A list of up to all the neurons of a slice. */
  public Region.Ints list(Slice slice) {
    return ints(slice.length() + (slice.isWhole() ? 0 : 2 * GAP));
  }

  public Int.Cell counter() {
    return ints(1).first();
  }

  /** Marks state that outlives a step. The name is part of the checkpoint format. */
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

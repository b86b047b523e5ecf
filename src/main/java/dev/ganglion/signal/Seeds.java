package dev.ganglion.signal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.simple.RandomSource;

/** Independent random streams from one seed. */
public final class Seeds {
  private Seeds() {}

  /** The seed of one item of a family. Families with different seeds have no item in common. */
  public static long derive(long seed, long index) {
    return new SplitMix64(new SplitMix64(seed).nextLong() + index).nextLong();
  }

  /** The random stream of one item of a family. */
  public static UniformRandomProvider stream(long seed, long index) {
    return RandomSource.XO_SHI_RO_256_PP.create(derive(seed, index));
  }
}

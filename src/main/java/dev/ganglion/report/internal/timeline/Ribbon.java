package dev.ganglion.report.internal.timeline;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.ganglion.internal.JsonValues;
import java.util.Arrays;
import java.util.Base64;

/**
 * A sequence of states of any length in bounded memory. It keeps every state while they fit, and
 * from then on the prevailing one of ever longer stretches, by Boyer and Moore's majority vote.
 */
final class Ribbon {
  /** Stands for an unknown state, and for all those from this number on. */
  static final int OTHER = 255;

  private final byte[] states;

  /** By how many steps each entry's state is ahead. */
  private final long[] leads;

  private final byte[] tail = new byte[Track.TAIL];
  private long steps;
  long stride = 1;
  long switches;
  private int highest;

  /** The capacity is even, and at least the length of the tail. */
  Ribbon(int capacity) {
    states = new byte[capacity];
    leads = new long[capacity];
  }

  void add(int state) {
    byte code = (byte) (state < 0 ? OTHER : Math.min(state, OTHER));
    highest = Math.max(highest, Byte.toUnsignedInt(code));
    switches += steps > 0 && code != tail[(int) ((steps - 1) % tail.length)] ? 1 : 0;
    if (steps == stride * states.length) {
      merge();
    }
    vote((int) (steps / stride), code, 1);
    tail[(int) (steps++ % tail.length)] = code;
  }

  private void vote(int entry, byte state, long votes) {
    leads[entry] += states[entry] == state ? votes : -votes;
    if (leads[entry] < 0) {
      states[entry] = state;
      leads[entry] = -leads[entry];
    }
  }

  private void merge() {
    for (int entry = 0; entry < states.length / 2; entry++) {
      states[entry] = states[2 * entry];
      leads[entry] = leads[2 * entry];
      vote(entry, states[2 * entry + 1], leads[2 * entry + 1]);
    }
    Arrays.fill(leads, states.length / 2, states.length, 0);
    stride *= 2;
  }

  /** The number of codes in use, from 0. */
  int codes() {
    return highest + 1;
  }

  byte[] entries() {
    return Arrays.copyOf(states, (int) ((steps + stride - 1) / stride));
  }

  ArrayNode layers(long firstStep) {
    ArrayNode layers = JsonValues.array();
    addLayer(layers, firstStep, stride, entries());
    if (stride > 1) {
      byte[] last = new byte[tail.length];
      for (int k = 0; k < last.length; k++) {
        last[k] = tail[(int) ((steps + k) % tail.length)];
      }
      addLayer(layers, firstStep + steps - last.length, 1, last);
    }
    return layers;
  }

  private static void addLayer(ArrayNode layers, long start, long stride, byte[] states) {
    String encoded = Base64.getEncoder().encodeToString(states);
    layers.addObject().put("start", start).put("stride", stride).put("states", encoded);
  }
}

package dev.ganglion.signal.internal.binary;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The ways in which binary files store one number. */
enum SampleType {
  INT8('i', 1),
  UINT8('u', 1),
  INT16('i', 2),
  UINT16('u', 2),
  INT24('-', 3),
  INT32('i', 4),
  UINT32('u', 4),
  INT64('i', 8),
  UINT64('u', 8),
  FLOAT16('f', 2),
  FLOAT32('f', 4),
  FLOAT64('f', 8),
  MU_LAW('-', 1),
  A_LAW('-', 1);

  final char letter; // As NumPy names the type.
  final int bytes;

  SampleType(char letter, int bytes) {
    this.letter = letter;
    this.bytes = bytes;
  }

  /** Reads the number at an index, in the buffer's byte order. G.711 gives 16-bit values. */
  double read(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> buffer.get(at) & 0xFF;
      case INT16 -> buffer.getShort(at);
      case UINT16 -> buffer.getChar(at);
      case INT24 ->
          buffer.order() == ByteOrder.LITTLE_ENDIAN
              ? (buffer.get(at + 2) << 16) | buffer.getChar(at)
              : (buffer.get(at) << 16) | buffer.getChar(at + 1);
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case INT64 -> (double) buffer.getLong(at);
      case UINT64 -> (double) buffer.getLong(at) + (buffer.getLong(at) < 0 ? 0x1p64 : 0);
      case FLOAT16 -> half(buffer.getChar(at));
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
      case MU_LAW -> muLaw(~buffer.get(at));
      case A_LAW -> alaw(buffer.get(at) ^ 0x55);
    };
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double magnitude =
        switch (exponent) {
          case 0 -> fraction * 0x1p-24;
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return (bits & 0x8000) == 0 ? magnitude : -magnitude;
  }

  private static int muLaw(int code) {
    int magnitude = ((8 * (code & 0xF) + 132) << ((code >> 4) & 7)) - 132;
    return (code & 0x80) == 0 ? magnitude : -magnitude;
  }

  private static int alaw(int code) {
    int segment = (code >> 4) & 7;
    int step = 16 * (code & 0xF) + 8;
    int magnitude = segment == 0 ? step : (step + 256) << (segment - 1);
    return (code & 0x80) == 0 ? -magnitude : magnitude;
  }
}

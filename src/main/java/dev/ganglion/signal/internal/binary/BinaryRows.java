package dev.ganglion.signal.internal.binary;

import dev.ganglion.signal.internal.Bytes;
import dev.ganglion.signal.internal.ReadOptions;
import dev.ganglion.signal.internal.Rows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/** Rows of numbers of one type, in columns that are named by their numbers from 1. */
abstract class BinaryRows extends Rows {
  ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  SampleType type = SampleType.UINT8;
  double[] row = {};
  long read;
  double zero;
  double scale = 1;

  BinaryRows(Bytes bytes, ReadOptions options) {
    super(bytes, options);
  }

  final void setWidth(int width) {
    row = new double[width];
    columns =
        IntStream.range(0, width).mapToObj(c -> new Column("" + (c + 1), Kind.SIGNAL)).toList();
  }

  final int rowBytes() {
    return row.length * type.bytes;
  }

  /** Decodes the next row, or returns false if the file does not hold all of it. */
  final boolean readRow() {
    if (!bytes.has(rowBytes())) {
      return false;
    }
    ByteBuffer buffer = bytes.buffer().order(order);
    for (int column = 0; column < row.length; column++) {
      row[column] = type.read(buffer, buffer.position() + column * type.bytes);
    }
    buffer.position(buffer.position() + rowBytes());
    read++;
    return true;
  }

  @Override
  protected final double number(int column) {
    return (row[column] - zero) * scale;
  }

  @Override
  protected final String place() {
    return bytes + (audio ? ": sample " : ": row ") + (read - 1);
  }
}

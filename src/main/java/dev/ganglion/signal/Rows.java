package dev.ganglion.signal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** A file as rows of cells, before columns are chosen and gaps are bridged. */
interface Rows {
  /** What a column appears to hold. */
  enum Kind {
    SIGNAL,
    /** Rises through the first rows, but unevenly: time stamps, or a slow signal. */
    RISING,
    TIME,
    STATES,
    TEXT,
    EMPTY
  }

  /** A column's name, and what it appears to hold. */
  record Column(String name, Kind kind) {
    /** Returns signal columns that are named by their numbers, from 1. */
    static List<Column> numbered(int count) {
      return IntStream.rangeClosed(1, count)
          .mapToObj(number -> new Column(Integer.toString(number), Kind.SIGNAL))
          .toList();
    }
  }

  /** Returns the name of the file. */
  String name();

  List<Column> columns();

  /** Moves to the next row, or returns false at the end. */
  boolean next();

  /** Returns a cell's value, which is not finite if the cell holds no usable number. */
  double number(int column);

  /** Returns a cell as it was written. */
  default String text(int column) {
    return Double.toString(number(column));
  }

  /** Names the file and the current row, to start an error. */
  String place();

  /** Says why a cell of the current row is of no use. */
  default String fault(int column) {
    return "column " + columns().get(column).name() + " is " + text(column);
  }

  /** Returns what else may explain why a column was not found, or nothing. */
  default String namingHint() {
    return "";
  }

  default boolean isAudio() {
    return false;
  }

  default OptionalDouble sampleRate() {
    return OptionalDouble.empty();
  }

  default OptionalLong length() {
    return OptionalLong.empty();
  }

  void close();
}

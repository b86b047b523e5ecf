package dev.ganglion.cli;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a whole number from 0 up, also when it is written as 1e6 or 1_000_000. */
final class Count implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    try {
      long count = new BigDecimal(text.replace("_", "")).longValueExact();
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException | ArithmeticException notWhole) {
      throw new TypeConversionException("\"" + text + "\" is not a whole number");
    }
    throw new TypeConversionException(text + " is negative");
  }

  /** The same, from 1 up. */
  static final class Positive implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      long count = new Count().convert(text);
      if (count == 0) {
        throw new TypeConversionException("it must be at least 1");
      }
      return count;
    }
  }
}

package dev.ganglion.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ganglion.OutputFile;
import dev.ganglion.internal.JsonValues;
import dev.ganglion.internal.Message;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import picocli.CommandLine.Model.CommandSpec;

/** The standard streams of one command. Commands never touch those of {@link System}. */
final class Terminal {
  private final InputStream in;
  private final OutputStream bytesOut;
  private final PrintWriter out;
  private final PrintWriter err;
  private final Interruption interruption = new Interruption();

  Terminal(InputStream in, OutputStream out, OutputStream err) {
    this.in = in;
    this.bytesOut = out;
    this.out = text(newOutput());
    this.err = text(err);
  }

  /** Returns the terminal of the command that {@code spec} describes. */
  static Terminal of(CommandSpec spec) {
    return ((Main) spec.root().userObject()).terminal();
  }

  private static PrintWriter text(OutputStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }

  InputStream in() {
    return in;
  }

  Interruption interruption() {
    return interruption;
  }

  /** Returns standard output for text. A failed write throws, unlike on other print writers. */
  PrintWriter out() {
    return out;
  }

  /** Prints a summary as one line. */
  void printJson(JsonNode summary) {
    out.println(JsonValues.text(summary));
  }

  PrintWriter err() {
    return err;
  }

  /** Returns standard output as the destination of a result file. */
  OutputFile newOutput() {
    return OutputFile.borrowing(bytesOut, "standard output");
  }

  /** Tells the user something on standard error. */
  void notice(String message) {
    err.println("ganglion: " + message);
  }

  void notice(Message message) {
    notice(withFlags(message));
  }

  /** Names each setting as its flag: sampleRate is --sample-rate. */
  static String withFlags(Message message) {
    return message.text(
        setting -> {
          String flag = setting.name().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
          return ("--" + flag + " " + setting.value()).stripTrailing();
        });
  }
}

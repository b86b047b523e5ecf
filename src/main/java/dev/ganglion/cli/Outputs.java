package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.OutputFile;
import dev.ganglion.experiment.Origin;
import dev.ganglion.experiment.internal.Summary;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The files of one command. No output may be an input or another output, under any name, and
 * nothing is replaced until {@link #commit}.
 */
final class Outputs implements AutoCloseable {
  private static final Set<String> STANDARD_OUTPUT =
      Set.of("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1");

  interface Content {
    void writeTo(OutputFile file) throws IOException;
  }

  private record Use(String role, Path path, boolean written) {}

  private final Terminal terminal;
  private final List<Use> uses = new ArrayList<>();
  private final List<OutputFile> files = new ArrayList<>();
  private final List<Origin> signals = new ArrayList<>();
  private @Nullable String standardOutputOwner;

  Outputs(Terminal terminal) {
    this.terminal = terminal;
  }

  static boolean isStandardOutput(Path path) {
    return STANDARD_OUTPUT.contains(path.toString());
  }

  /** Protects an input, if there is one. The role, such as "the signal", appears in errors. */
  void reads(String role, @Nullable Path input) {
    if (input != null) {
      add(new Use(role, input.toString().equals("-") ? Path.of("/dev/stdin") : input, false));
    }
  }

  /** Reserves a path that the caller writes by itself. The path "-" is standard output. */
  void claim(String option, Path path) {
    if (!isStandardOutput(path)) {
      add(new Use(option, path, true));
    } else if (standardOutputOwner == null) {
      standardOutputOwner = option;
    } else {
      String both = standardOutputOwner + " and " + option;
      throw new InputException(both + " cannot both write to standard output; name a file");
    }
  }

  /** Reserves and opens the file that an option such as "--out" names. */
  OutputFile open(String option, Path path) {
    claim(option, path);
    OutputFile file = create(path);
    files.add(file);
    return file;
  }

  /** Reserves a file for {@link #replace}. No draft waits for it, so a kill leaves none behind. */
  void reserve(String option, @Nullable Path path) {
    if (path == null) {
      return;
    }
    claim(option, path);
    if (!isStandardOutput(path)
        && (Files.notExists(path) || Files.isRegularFile(path) || Files.isDirectory(path))) {
      OutputFile.create(path).close(); // A mistyped directory shows now, and not after hours.
    }
  }

  /** Writes a reserved file whole, if there is one, and puts it in place at once. */
  void replace(@Nullable Path path, Content content) {
    if (path != null) {
      write(path, content, this::place);
    }
  }

  /** Writes a reserved file whole, under a name that replaces nothing, and returns that name. */
  Path writeAside(Path path, Content content) {
    Path partial = partialName(path);
    write(path, content, file -> file.commitAs(partial.getFileName().toString()));
    return partial;
  }

  private void write(Path path, Content content, Consumer<OutputFile> ending) {
    try (OutputFile file = create(path)) {
      content.writeTo(file);
      file.flush();
      ending.accept(file);
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  /** Makes each result even if an earlier one fails, and then throws the first failure. */
  static void each(Runnable... results) {
    RuntimeException first = null;
    for (Runnable result : results) {
      try {
        result.run();
      } catch (InputException | OutputClosedException e) {
        first = first == null || first instanceof OutputClosedException ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private OutputFile create(Path path) {
    return isStandardOutput(path) ? terminal.newOutput() : OutputFile.create(path);
  }

  /** Closes a signal when the command ends. */
  Origin hold(Origin signal) {
    signals.add(signal);
    return signal;
  }

  /** Where a summary in words goes: to standard output, unless a result has taken that. */
  PrintWriter summary() {
    return usesStandardOutput() ? terminal.err() : terminal.out();
  }

  /** Prints a summary as JSON, or as a table. */
  void print(Summary summary, boolean json) {
    if (json) {
      terminal.printJson(summary.json);
    } else {
      TextTable table = new TextTable(Integer.MAX_VALUE);
      summary.rows.forEach(table::add);
      table.print(summary());
    }
  }

  /** Tells whether a result goes to standard output, so that a summary must not. */
  boolean usesStandardOutput() {
    return standardOutputOwner != null;
  }

  /** The files that were opened. */
  List<OutputFile> files() {
    return files;
  }

  /** Passes on what pipes are waiting for. */
  void flush() {
    files.forEach(OutputFile::flush);
  }

  /** Puts every file in place. A reader that has gone by now takes nothing from the others. */
  void commit() {
    for (OutputFile file : files) {
      try {
        file.flush(); // A full disk shows here, before the first file is replaced.
      } catch (OutputClosedException gone) {
        file.close();
      }
    }
    each(files.stream().<Runnable>map(file -> () -> place(file)).toArray(Runnable[]::new));
  }

  /** Replaces a file's target. If that is refused, the result is kept aside. */
  void place(OutputFile file) {
    try {
      file.commit();
    } catch (InputException refused) {
      if (file.isRewritable()) {
        keepAside(file);
      }
      throw refused;
    }
  }

  /** Keeps a file under a name that replaces nothing. */
  void keepAside(OutputFile file) {
    Path partial = partialName(Path.of(file.toString()));
    file.commitAs(partial.getFileName().toString());
    terminal.notice("what was written so far is in " + partial);
  }

  /** Returns a free name such as "labels.partial.csv", beside what the path leads to. */
  private static Path partialName(Path path) {
    try {
      Path target = Files.isSymbolicLink(path) ? OutputFile.destination(path) : path;
      String name = target.getFileName().toString();
      for (int attempt = 1; ; attempt++) {
        String mark = attempt == 1 ? ".partial" : ".partial" + attempt;
        Path partial = target.resolveSibling(name.replaceFirst("(?<=.)(\\.[^.]*)?$", mark + "$1"));
        if (!Files.exists(partial, LinkOption.NOFOLLOW_LINKS)) {
          return partial;
        }
      }
    } catch (IOException e) {
      throw InputException.of(path, e);
    }
  }

  /** Discards the files that were not committed. */
  @Override
  public void close() {
    signals.forEach(Origin::close);
    files.stream().filter(OutputFile::isRewritable).forEach(OutputFile::close);
    files.forEach(OutputFile::close);
  }

  private void add(Use use) {
    for (Use other : uses) {
      if ((use.written() || other.written()) && isSameFile(use.path(), other.path())) {
        Use writer = use.written() ? use : other;
        Use victim = use.written() ? other : use;
        throw new InputException(
            "%s: %s would overwrite %s; choose another file"
                .formatted(
                    writer.path(),
                    writer.role(),
                    victim.written() ? "the output of " + victim.role() : victim.role()));
      }
    }
    uses.add(use);
  }

  static boolean isSameFile(Path a, Path b) {
    try {
      if (Files.exists(a) && Files.exists(b)) {
        return Files.isRegularFile(a) && Files.isSameFile(a, b);
      }
      return OutputFile.destination(a).equals(OutputFile.destination(b));
    } catch (IOException unreachable) {
      return false; // Opening the file says what is wrong with it.
    }
  }
}

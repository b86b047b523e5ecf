package dev.ganglion.cli;

import dev.ganglion.InputException;
import dev.ganglion.OutputClosedException;
import dev.ganglion.Suggestions;
import dev.ganglion.engine.SimulationException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code ganglion} command. */
@Command(
    name = "ganglion",
    description = "Simulates neural circuits written in JSON, neuron by neuron.",
    synopsisSubcommandLabel = "COMMAND",
    commandListHeading = "%nCommands:%n",
    footer = {
      "%nExamples:",
      "  ganglion run biowta --report report.html",
      "  ganglion run biowta voice.wav --resample 8000 --out labels.csv",
      "  ganglion run cuba --steps 10000 --json",
      "  ganglion compare biowta",
      "  ganglion run --help",
      "%nExit codes: 0 done, 1 compare or verify found a mismatch,",
      "2 bad usage or input, 3 the simulation failed."
    })
public final class Main {
  static final int DONE = 0;
  static final int MISMATCH = 1;
  static final int BAD_INPUT = 2;
  static final int FAILED = 3;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private final Terminal terminal;

  private Main(Terminal terminal) {
    this.terminal = terminal;
  }

  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    // Circuits
    commands.put("run", RunCommand.class);
    commands.put("segment", SegmentCommand.class);
    commands.put("compare", CompareCommand.class);
    commands.put("verify", VerifyCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("list", ListCommand.class);
    commands.put("export", ExportCommand.class);
    commands.put("explain", ExplainCommand.class);

    // Signals and experiments
    commands.put("generate", GenerateCommand.class);
    commands.put("score", ScoreCommand.class);
    commands.put("reproduce", ReproduceCommand.class);
    commands.put("sweep", SweepCommand.class);
    commands.put("merge", MergeCommand.class);

    // The shell
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  /** Runs a command and exits with its code. */
  public static void main(String[] args) {
    // System.out hides failed writes, and a closed pipe must be noticed.
    OutputStream out = new FileOutputStream(FileDescriptor.out);
    System.exit(execute(new FileInputStream(FileDescriptor.in), out, System.err, args));
  }

  /**
   * Runs a command on the given streams and returns its exit code.
   *
   * @hidden
   */
  public static int execute(InputStream in, OutputStream out, OutputStream err, String... args) {
    Main main = new Main(new Terminal(in, out, err));
    try {
      int code = main.dispatch(args);
      main.terminal.out().flush();
      return code;
    } catch (RuntimeException | VirtualMachineError e) {
      return main.report(e);
    }
  }

  Terminal terminal() {
    return terminal;
  }

  static String version() {
    return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "dev");
  }

  static CommandLine withAllCommands(CommandSpec spec) {
    return ((Main) spec.root().userObject()).parser("");
  }

  private int dispatch(String[] args) {
    CommandLine parser = parser(args.length == 0 ? "" : args[0]);
    CommandLine.ParseResult parsed = parser.parseArgs(args);
    if (!parsed.hasSubcommand() && !help && !version) {
      parser.usage(terminal.err());
      return BAD_INPUT;
    }
    return parser.getExecutionStrategy().execute(parsed);
  }

  // Reading every command's annotations would slow the start of the one that is wanted.
  private CommandLine parser(String wanted) {
    CommandLine parser = new CommandLine(this);
    Map<String, Class<?>> commands = commands();
    for (String name : commands.containsKey(wanted) ? List.of(wanted) : commands.keySet()) {
      parser.addSubcommand(name, commands.get(name));
    }
    parser.getCommandSpec().version("ganglion " + version());
    return parser
        .setOut(terminal.out())
        .setErr(terminal.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100);
  }

  private int report(Throwable problem) {
    if (problem instanceof ExecutionException && problem.getCause() != null) {
      return report(problem.getCause());
    }
    if (problem instanceof OutputClosedException) {
      return DONE;
    }
    if (problem instanceof ParameterException usage) {
      terminal.err().println(explain(usage));
      String command = usage.getCommandLine().getCommandSpec().qualifiedName();
      terminal.err().println("See \"" + command + " --help\".");
      return BAD_INPUT;
    }
    if (problem instanceof InputException error) {
      terminal.err().println(Terminal.withFlags(error.wording()));
      return BAD_INPUT;
    }
    if (problem instanceof InvalidPathException name) {
      terminal.err().println(name.getInput() + ": no usable file name: " + name.getReason());
      return BAD_INPUT;
    }
    if (problem instanceof SimulationException) {
      terminal.err().println(problem.getMessage());
    } else if (problem instanceof OutOfMemoryError) {
      terminal.notice(
          "out of memory with a heap of %s MB. Raise it, as in JAVA_OPTS=-Xmx8g, or ask for less."
              .formatted(Runtime.getRuntime().maxMemory() >> 20));
    } else if (System.getenv("GANGLION_DEBUG") != null) {
      problem.printStackTrace(terminal.err());
    } else {
      terminal.notice("internal error: " + problem + " (GANGLION_DEBUG=1 shows where)");
    }
    return FAILED;
  }

  private static String explain(ParameterException usage) {
    if (usage.getCause() instanceof InputException cause) {
      return Terminal.withFlags(cause.wording());
    }
    if (usage instanceof UnmatchedArgumentException unknown && !unknown.getUnmatched().isEmpty()) {
      String word = unknown.getUnmatched().get(0);
      CommandSpec spec = usage.getCommandLine().getCommandSpec();
      if (unknown.isUnknownOption()) {
        String option = word.split("=", 2)[0];
        String hint = Suggestions.hint(option, spec.optionsMap().keySet());
        return "no option \"" + option + "\"" + hint;
      }
      if (!spec.subcommands().isEmpty()) {
        return "no command \"" + word + "\"" + Suggestions.hint(word, spec.subcommands().keySet());
      }
    }
    return String.valueOf(usage.getMessage());
  }
}

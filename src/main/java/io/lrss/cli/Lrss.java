package io.lrss.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import io.lrss.cli.evaluate.EvaluateCommand;
import io.lrss.cli.inspect.InspectCommand;
import io.lrss.settings.Durations;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code lrss} command. */
@Command(
    name = "lrss",
    description =
        "Tells you which sensor of a live network to go and fix. It learns which sensors move"
            + " together, finds faults and changes, takes out noise and fills gaps.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Lrss.Version.class,
    footer = "%nStart with 'lrss demo'. 'lrss COMMAND --help' explains each command.")
public final class Lrss {
  /** In the order of the help. Only the one that is called is set up, so that it starts fast. */
  private static final List<Map.Entry<String, Class<?>>> COMMANDS =
      List.of(
          entry("demo", DemoCommand.class),
          entry("run", RunCommand.class),
          entry("replay", ReplayCommand.class),
          entry("annotate", AnnotateCommand.class),
          entry("publish", PublishCommand.class),
          entry("bridge", BridgeCommand.class),
          entry("tail", TailCommand.class),
          entry("notify", NotifyCommand.class),
          entry("page", PageCommand.class),
          entry("export", ExportCommand.class),
          entry("solve", SolveCommand.class),
          entry("evaluate", EvaluateCommand.class),
          entry("bench", BenchCommand.class),
          entry("inspect", InspectCommand.class));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Show logs and stack traces.")
  boolean verbose;

  private Lrss() {}

  /** Runs a command and exits with 0, with 2 for bad usage or input, or else with 1. */
  public static void main(String[] args) {
    Logging.configure(isVerbose(args));
    // Not System.out, which would hide a closed pipe from checkError.
    PrintWriter out = writer(FileDescriptor.out, false);
    PrintWriter err = writer(FileDescriptor.err, true);
    // Adding the module takes a tenth of the time of a command that solves nothing.
    if (args.length > 0 && !List.of("--help", "-h", "--version", "inspect").contains(args[0])) {
      VectorModule.load(err);
    }
    System.exit(execute(args, out, err));
  }

  static int execute(String[] args, PrintWriter out, PrintWriter err) {
    Failures failures = new Failures(isVerbose(args), err);
    try {
      return commandLine(args)
          .setOut(out)
          .setErr(err)
          .setParameterExceptionHandler((e, given) -> failures.usage(e))
          .setExecutionExceptionHandler((e, command, parsed) -> failures.report(e))
          .execute(args);
    } catch (OutOfMemoryError e) {
      return failures.report(e);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commandLine(String[] args) {
    CommandLine root = new CommandLine(new Lrss());
    String called = Arrays.stream(args).filter(a -> !a.startsWith("-")).findFirst().orElse("");
    boolean known = COMMANDS.stream().anyMatch(command -> command.getKey().equals(called));
    for (Map.Entry<String, Class<?>> command : COMMANDS) {
      if (command.getKey().equals(called)) {
        root.addSubcommand(command.getKey(), command.getValue());
      } else if (!known) {
        root.addSubcommand(command.getKey(), helpEntry(command.getValue()));
      }
    }
    tidyHelp(root);
    return root.registerConverter(Duration.class, Lrss::duration)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30);
  }

  /** As much of a command as the list of commands shows. */
  private static CommandSpec helpEntry(Class<?> command) {
    CommandSpec entry = CommandSpec.create();
    entry.usageMessage().description(command.getAnnotation(Command.class).description());
    return entry;
  }

  private static void tidyHelp(CommandLine command) {
    command.getCommandSpec().usageMessage().abbreviateSynopsis(true).sortOptions(false);
    command.getSubcommands().values().forEach(Lrss::tidyHelp);
  }

  private static Duration duration(String text) {
    try {
      return Durations.parse(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException("'" + text + "' " + e.getMessage());
    }
  }

  private static boolean isVerbose(String[] args) {
    return Arrays.stream(args).anyMatch(a -> a.equals("--verbose") || a.equals("-v"));
  }

  private static PrintWriter writer(FileDescriptor stream, boolean flushEachLine) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)),
        flushEachLine);
  }

  /** The version in the jar's manifest. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Lrss.class.getPackage().getImplementationVersion();
      return new String[] {"lrss " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}

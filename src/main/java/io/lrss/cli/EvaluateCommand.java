package io.lrss.cli;

import picocli.CommandLine.Command;

/** {@code lrss evaluate}. */
@Command(
    name = "evaluate",
    description = "Measure the method's accuracy beside that of others.",
    subcommands = {
      EvaluatePaperCommand.class,
      EvaluateClustersCommand.class,
      EvaluateStepsCommand.class
    })
final class EvaluateCommand {}

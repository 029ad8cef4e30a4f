package allocator.benchmarks;

import allocator.files.text.Table;
import allocator.round.Round;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "ablation",
    description = "The paper's search, refill alone, and both, at equal work.")
final class Ablation implements Runnable {
  @Mixin RoundSet rounds;

  @Option(
      names = "--seeds",
      description = "Solver seeds behind each mean. Default: ${DEFAULT-VALUE}.")
  int seeds = 20;

  @Override
  public void run() {
    Table table = new Table("round", "paper", "firstPlan", "refillAlone", "both");
    for (String name : rounds.names()) {
      Round round = rounds.round(name);
      table.add(
          name,
          mean(seed -> Variants.paper(round, seed)),
          mean(seed -> Variants.whale(round, seed, false, 1e-12)),
          mean(seed -> Variants.whale(round, seed, false, 1)),
          mean(seed -> Variants.whale(round, seed, true, 1)));
    }
    System.out.print(table.toText());
  }

  private String mean(IntToDoubleFunction efficiency) {
    return Quality.exact(
        IntStream.rangeClosed(1, seeds).mapToDouble(efficiency).average().orElseThrow());
  }
}

package io.relattice.internal.spark;

import io.relattice.internal.archive.RecordingInput;
import io.relattice.internal.numerics.Decimals;
import io.relattice.internal.options.CorrectionInputs;
import io.relattice.internal.options.CorrectionOptions;
import io.relattice.internal.recipe.LocalCorpus;
import io.relattice.internal.recipe.TrainingData;
import io.relattice.internal.recipe.TrainingSet;
import io.relattice.internal.references.ErrorCounter;
import io.relattice.internal.rewrites.RuleFeatures;
import io.relattice.internal.settings.Run;
import io.relattice.internal.settings.Setting;
import io.relattice.internal.training.TrainingReader;
import io.relattice.internal.trainingdata.BlockCache;
import io.relattice.io.Input;
import java.util.List;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/**
 * Has the executors prepare and keep the training lattices. The held-out ones come to the driver.
 */
final class Distribution {
  private static final int MOST_WARNINGS = 10;

  private final JavaSparkContext spark;
  private final Worker worker;
  private final CorrectionInputs inputs;
  private final Run run;
  private final List<Shard> files;
  private final List<String> heldOutFiles;
  private final int partitions;
  private final Predicate<String> split;
  private boolean hasUsableLattice;

  Distribution(JavaSparkContext spark, Worker worker, CorrectionInputs inputs) {
    this.spark = spark;
    this.worker = worker;
    this.inputs = inputs;
    run = inputs.run();
    files = worker.files().latticeFiles(names(CorrectionOptions.LATTICES), run.log());
    heldOutFiles =
        Shard.names(worker.files().latticeFiles(names(CorrectionOptions.DEV_LATTICES), run.log()));
    partitions = ClusterOptions.partitionsFor(run, files.size());
    split = inputs.newSplit();
  }

  TrainingReader.Loaded load(BlockCache cache) {
    ErrorCounter counter = inputs.references().counter();
    LocalCorpus corpus =
        inputs.reader().newCorpus(counter, inputs.heldOutCounter(), group -> false, cache);
    JavaRDD<Batch.Prepared> prepared = prepare(survey());
    List<Batch.Report> reports =
        SparkFailures.explained(() -> prepared.map(Batch.Prepared::report).collect());
    reports.forEach(report -> corpus.add(report.findings()));
    warn(reports.stream().flatMap(report -> report.warnings().stream()).toList());
    try (RecordingInput heldOut = worker.open(heldOutFiles, run, run.words(), run.log())) {
      inputs.readHeldOut(heldOut, corpus);
    }
    TrainingData data =
        corpus.finish(
            new SparkTrainingSet(spark, prepared.flatMap(batch -> batch.training().iterator())),
            new SparkTrainingSet(spark, prepared.flatMap(Batch.Prepared::everything)),
            run.log());
    TrainingReader.FirstPass firstPass =
        reports.stream()
            .map(Batch.Report::firstPass)
            .reduce(TrainingReader.FirstPass.NONE, TrainingReader.FirstPass::plus);
    TrainingReader.Loaded loaded =
        inputs
            .reader()
            .finish(
                corpus,
                data,
                new TrainingReader.Reading(firstPass, summary(firstPass)),
                counter,
                inputs.heldOutCounter(),
                (rules, withSplitOff) -> rewrite(prepared, rules, withSplitOff),
                run.threads(),
                run.log());
    return loaded.with(31 * loaded.fingerprint() + partitions, loaded.summary());
  }

  private List<String> names(Setting<Input> setting) {
    return run.all(setting).stream().map(Input::name).toList();
  }

  /** Returns the batches of each partition. */
  private List<List<Broadcast<Batch>>> survey() {
    Broadcast<Worker> workers = spark.broadcast(worker);
    List<List<List<String>>> layout =
        Shard.divide(files, partitions).stream().map(Shard::batches).toList();
    List<List<Survey>> surveys =
        SparkFailures.explained(
            () ->
                spark
                    .parallelize(layout, partitions)
                    .map(own -> Survey.ofPartition(own, workers.value()))
                    .collect());
    List<List<Broadcast<Batch>>> batches =
        surveys.stream().map(own -> own.stream().map(this::batchOf).toList()).toList();
    inputs.references().report(run.log());
    if (!hasUsableLattice) {
      throw LocalCorpus.nothingToTrainOn();
    }
    return batches;
  }

  /** A batch is a broadcast, so that its references travel only to where they are needed. */
  private Broadcast<Batch> batchOf(Survey survey) {
    survey.newWords().forEach(run.words()::add);
    return spark.broadcast(Batch.of(survey, inputs.references(), this::holds));
  }

  private boolean holds(String group) {
    hasUsableLattice = true;
    return split.test(group);
  }

  private JavaRDD<Batch.Prepared> prepare(List<List<Broadcast<Batch>>> batches) {
    inputs.references().counter().numberAllWords();
    Broadcast<NumberedWorker> workers = spark.broadcast(numberedWorker());
    return spark
        .parallelize(batches, partitions)
        .flatMap(List::iterator)
        .map(batch -> batch.value().prepare(workers.value()))
        .setName("prepared lattices")
        .persist(StorageLevel.MEMORY_AND_DISK());
  }

  private TrainingSet rewrite(
      JavaRDD<Batch.Prepared> prepared, RuleFeatures rules, boolean withSplitOff) {
    Broadcast<SharedRules> shared =
        spark.broadcast(new SharedRules(numberedWorker(), rules.counts()));
    return new SparkTrainingSet(
        spark,
        prepared
            .flatMap(batch -> batch.toRewrite(withSplitOff))
            .map(originals -> shared.value().preparation().forTraining(originals))
            .setName("rewritten lattices")
            .persist(StorageLevel.MEMORY_AND_DISK()));
  }

  private NumberedWorker numberedWorker() {
    return new NumberedWorker(worker, run.words(), inputs.references().transcripts().words());
  }

  private void warn(List<String> warnings) {
    warnings.stream().limit(MOST_WARNINGS).forEach(run.log()::warn);
    if (warnings.size() > MOST_WARNINGS) {
      run.log()
          .warn(
              "and "
                  + Decimals.counted(warnings.size() - MOST_WARNINGS, "more warning")
                  + " from the lattice files");
    }
  }

  private String summary(TrainingReader.FirstPass firstPass) {
    return Decimals.counted(firstPass.errors().sentences(), "lattice")
        + " in "
        + Decimals.counted(partitions, "partition")
        + "; acoustic scale "
        + Decimals.format((float) firstPass.leastScale())
        + (firstPass.acousticScale().isPresent()
            ? ""
            : " to " + Decimals.format((float) firstPass.mostScale()));
  }
}

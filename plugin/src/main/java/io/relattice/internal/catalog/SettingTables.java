package io.relattice.internal.catalog;

import io.relattice.internal.jobs.ClassesTraining;
import io.relattice.internal.jobs.CompileJob;
import io.relattice.internal.jobs.CrfTraining;
import io.relattice.internal.jobs.DecodeJob;
import io.relattice.internal.jobs.FilterJob;
import io.relattice.internal.jobs.FstJob;
import io.relattice.internal.jobs.InfoJob;
import io.relattice.internal.jobs.LearnJob;
import io.relattice.internal.jobs.NbestJob;
import io.relattice.internal.jobs.NgramTraining;
import io.relattice.internal.jobs.OracleJob;
import io.relattice.internal.jobs.PerceptronTraining;
import io.relattice.internal.jobs.PerplexityJob;
import io.relattice.internal.jobs.RescoreJob;
import io.relattice.internal.jobs.SampleJob;
import io.relattice.internal.jobs.TrfTraining;
import io.relattice.internal.jobs.TuneJob;
import io.relattice.internal.jobs.VmmTraining;
import io.relattice.internal.jobs.WerJob;
import io.relattice.internal.jobs.WsmeTraining;
import io.relattice.internal.options.Platform;
import io.relattice.internal.settings.Section;
import java.util.List;

/**
 * The table of settings that each job takes, by the name of its command. Only the job that is asked
 * for is loaded.
 */
public final class SettingTables {
  private SettingTables() {}

  public static List<Section> of(String command, Platform platform) {
    return switch (command) {
      case "learn" -> LearnJob.SETTINGS;
      case "decode" -> DecodeJob.SETTINGS;
      case "rescore" -> RescoreJob.SETTINGS;
      case "nbest" -> NbestJob.SETTINGS;
      case "filter" -> FilterJob.SETTINGS;
      case "oracle" -> OracleJob.SETTINGS;
      case "wer" -> WerJob.SETTINGS;
      case "tune" -> TuneJob.SETTINGS;
      case "compile" -> CompileJob.SETTINGS;
      case "fst" -> FstJob.SETTINGS;
      case "perplexity" -> PerplexityJob.SETTINGS;
      case "sample" -> SampleJob.SETTINGS;
      case "info" -> InfoJob.SETTINGS;
      case "train perceptron" -> PerceptronTraining.SETTINGS;
      case "train crf" -> CrfTraining.settings(platform);
      case "train ngram" -> NgramTraining.SETTINGS;
      case "train vmm" -> VmmTraining.SETTINGS;
      case "train trf" -> TrfTraining.SETTINGS;
      case "train wsme" -> WsmeTraining.SETTINGS;
      case "train classes" -> ClassesTraining.SETTINGS;
      default -> List.of();
    };
  }
}

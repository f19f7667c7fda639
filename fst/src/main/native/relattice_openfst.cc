// Goes through OpenFst's script layer, whose operations come compiled for every arc type. Only
// failure composition is instantiated here, which keeps the build short.
#include "relattice_openfst.h"

#include <fst/compose.h>
#include <fst/extensions/far/far-class.h>
#include <fst/script/arcsort.h>
#include <fst/script/compose.h>
#include <fst/script/convert.h>
#include <fst/script/determinize.h>
#include <fst/script/minimize.h>
#include <fst/script/relabel.h>
#include <fst/script/rmepsilon.h>

#include <memory>

#include "isolate.h"

namespace script = fst::script;
using relattice::Child;
using relattice::Failure;
using script::FstClass;
using script::VectorFstClass;

struct rl_fst {
  std::unique_ptr<const FstClass> machine;
};

namespace {

thread_local std::string last_error;

template <class Body>
int Guard(const Body &body) noexcept {
  try {
    static const bool errors_are_fatal [[maybe_unused]] = FLAGS_fst_error_fatal = false;
    last_error.clear();
    body();
    return RL_OK;
  } catch (Failure &failure) {
    last_error.swap(failure.message);
    return failure.status;
  } catch (const std::bad_alloc &) {
    return RL_OUT_OF_MEMORY;
  } catch (...) {
    return RL_CRASHED;
  }
}

void Require(bool condition, const char *message) {
  if (!condition) throw Failure{RL_FAILED, message};
}

template <class T>
std::unique_ptr<T> Own(T *pointer) {
  Require(pointer != nullptr, "OpenFst gave no result");
  return std::unique_ptr<T>(pointer);
}

std::unique_ptr<FstClass> Read(std::istream &stream) { return Own(FstClass::Read(stream, "input")); }

void Write(const FstClass &machine, std::ostream &stream) {
  Require(!machine.Properties(fst::kError, false), "OpenFst gave no result");
  Require(machine.Write(stream, "output") && stream.flush(), "cannot write a temporary file");
}

rl_fst *FromBytes(const std::string &bytes) {
  std::istringstream stream(bytes);
  auto machine = Read(stream);
  // Composition would find this out and store it, while other threads read the machine.
  machine->Properties(fst::kILabelSorted | fst::kAcceptor, true);
  return new rl_fst{std::move(machine)};
}

void WriteEntry(const std::string &key, const FstClass &machine, std::ostream &sequence) {
  fst::WriteType(sequence, key);
  Write(VectorFstClass(machine), sequence);
}

// OpenFst writes an archive without entries, but cannot read it: it has a header and two zero counts.
bool IsEmptyArchive(const char *source) {
  std::ifstream input(source, std::ios::binary);
  int64 header, positions = -1, count = -1;
  fst::ReadType(fst::ReadType(fst::ReadType(input, &header), &positions), &count);
  return input && positions == 0 && count == 0 && input.peek() == EOF && fst::IsSTTable(source);
}

VectorFstClass Apply(const FstClass &input, int operation) {
  const auto no_threshold = script::WeightClass::Zero(input.WeightType());
  VectorFstClass output(input);
  if (operation == RL_REMOVE_EPSILONS) {
    script::RmEpsilon(&output, script::RmEpsilonOptions(fst::AUTO_QUEUE, true, no_threshold,
                                                        fst::kNoStateId, fst::kShortestDelta));
  } else if (operation == RL_DETERMINIZE) {
    script::Determinize(input, &output, script::DeterminizeOptions(fst::kDelta, no_threshold));
  } else {
    Require(operation == RL_MINIMIZE, "no such operation");
    script::Minimize(&output);
  }
  return output;
}

// Where both machines name their labels, it is the names that have to match.
void MatchSymbols(const fst::SymbolTable *left_output, VectorFstClass *right) {
  if (left_output != nullptr && right->InputSymbols() != nullptr) {
    const auto merged = Own(left_output->Copy());
    std::vector<std::pair<int64, int64>> labels;
    for (const auto &symbol : *right->InputSymbols()) {
      if (symbol.Label() != 0) labels.emplace_back(symbol.Label(), merged->AddSymbol(symbol.Symbol()));
    }
    script::Relabel(right, labels, {});
    right->SetInputSymbols(nullptr);
  }
}

}  // namespace

const char *rl_last_error() { return last_error.c_str(); }

int rl_from_bytes(const char *bytes, int64_t size, rl_fst **result) {
  return Guard([&] { *result = FromBytes(std::string(bytes, size)); });
}

int rl_to_bytes(const rl_fst *fst, char **bytes, int64_t *size) {
  return Guard([&] {
    std::ostringstream stream;
    Write(*fst->machine, stream);
    const std::string text = stream.str();
    *bytes = new char[text.size()];
    *size = text.copy(*bytes, text.size());
  });
}

void rl_free_bytes(char *bytes) { delete[] bytes; }

void rl_free(rl_fst *fst) { delete fst; }

int rl_compose_failure(const rl_fst *left, const rl_fst *right, int32_t failure_label,
                       int64_t most_arcs, rl_fst **result) {
  using fst::StdArc;
  using Matcher = fst::PhiMatcher<fst::SortedMatcher<fst::StdFst>>;
  return Guard([&] {
    const fst::StdFst *first = left->machine->GetFst<StdArc>();
    const fst::StdFst *second = right->machine->GetFst<StdArc>();
    Require(first && second && second->Properties(fst::kILabelSorted, false),
            "failure composition needs standard arcs, sorted by input on the right");
    fst::ComposeFstOptions<StdArc, Matcher> options;
    options.gc_limit = 0;
    options.matcher1 = new Matcher(*first, fst::MATCH_NONE, fst::kNoLabel);
    options.matcher2 = new Matcher(*second, fst::MATCH_INPUT, failure_label);
    const fst::ComposeFst<StdArc> lazy(*first, *second, options);

    // The lazy machine numbers its states as it finds them.
    fst::StdVectorFst composed;
    if (lazy.Start() != fst::kNoStateId) composed.SetStart(composed.AddState());
    for (int state = 0; state < composed.NumStates(); ++state) {
      composed.SetFinal(state, lazy.Final(state));
      for (fst::ArcIterator<fst::StdFst> arcs(lazy, state); !arcs.Done(); arcs.Next()) {
        if (--most_arcs < 0) throw Failure{RL_TOO_LARGE, ""};
        while (composed.NumStates() <= arcs.Value().nextstate) composed.AddState();
        composed.AddArc(state, arcs.Value());
      }
    }
    Require(!lazy.Properties(fst::kError, false), "failure composition failed");
    *result = new rl_fst{std::make_unique<FstClass>(composed)};
  });
}

int rl_apply(const rl_fst *fst, int operation, int64_t megabytes, int64_t seconds, rl_fst **result) {
  const auto job = [&](std::ostream &reply) { Write(Apply(*fst->machine, operation), reply); };
  return Guard([&] { *result = FromBytes(Child(job, megabytes, seconds).Result()); });
}

int rl_compose(const rl_fst *left, const rl_fst *right, int64_t megabytes, int64_t seconds,
               rl_fst **result) {
  const auto job = [&](std::ostream &reply) {
    VectorFstClass sorted(*right->machine);
    MatchSymbols(left->machine->OutputSymbols(), &sorted);
    script::ArcSort(&sorted, script::ILABEL_SORT);
    VectorFstClass composed(sorted.ArcType());
    script::Compose(*left->machine, sorted, &composed);
    Write(composed, reply);
  };
  return Guard([&] { *result = FromBytes(Child(job, megabytes, seconds).Result()); });
}

int rl_unpack(const char *source, const char *sequence, int64_t megabytes, int64_t seconds) {
  const auto job = [&](std::ostream &) {
    std::ofstream output(sequence, std::ios::binary);
    if (IsEmptyArchive(source)) return;
    if (fst::IsSTTable(source) || fst::IsSTList(source)) {
      const auto far = Own(script::FarReaderClass::Open(source));
      for (; !far->Error() && !far->Done(); far->Next()) {
        WriteEntry(far->GetKey(), *far->GetFstClass(), output);
      }
      Require(!far->Error(), "the archive is corrupt");
    } else {
      std::ifstream input(source, std::ios::binary);
      // OpenFst would go on reading past the end, for as long as a false count says.
      input.exceptions(std::ios::failbit | std::ios::badbit);
      WriteEntry("", *Read(input), output);
    }
  };
  return Guard([&] { Child(job, megabytes, seconds).Result(); });
}

int rl_pack(const char *sequence, const char *type, const char *far, int64_t megabytes,
            int64_t seconds) {
  const auto job = [&](std::ostream &) {
    std::ifstream input(sequence, std::ios::binary);
    std::unique_ptr<script::FarWriterClass> writer;
    for (std::string key; input.peek() != EOF && fst::ReadType(input, &key);) {
      const auto machine = Own(script::Convert(*Read(input), type));
      if (!writer) writer = Own(script::FarWriterClass::Create(far, machine->ArcType()));
      Require(writer->Add(key, *machine) && !writer->Error(), "cannot write the archive");
    }
    if (!writer) Own(script::FarWriterClass::Create(far, fst::StdArc::Type()));
  };
  return Guard([&] { Child(job, megabytes, seconds).Result(); });
}

int rl_convert(const char *source, const char *type, const char *target, int64_t megabytes,
               int64_t seconds) {
  const auto job = [&](std::ostream &) {
    std::ifstream input(source, std::ios::binary);
    std::ofstream output(target, std::ios::binary);
    Write(*Own(script::Convert(*Read(input), type)), output);
  };
  return Guard([&] { Child(job, megabytes, seconds).Result(); });
}

#include "sim/experiment/run/time_limit.hpp"

#include <sys/time.h>

#include <cmath>
#include <csignal>

#include "sim/support/process/forked_workers.hpp"
#include "sim/support/process/interrupt.hpp"
#include "sim/support/stopwatch.hpp"

namespace congest::detail {
namespace {

/// For the round under way to end.
constexpr double seconds_of_grace = 0.5;

// The first letter of the child's answer.
constexpr char is_done = '.';
constexpr char met_bad_input = 'i';
constexpr char met_file_error = 'f';
constexpr char ran_out_of_memory = 'm';

/// The members that cross to the parent as they are.
auto plain_parts_of(Executed& executed) {
  RunResult& result = executed.result;
  return std::tie(executed.end, executed.record, result.status, result.error, result.rounds,
                  result.logical_rounds, result.tally, result.last_step, result.phases, result.side,
                  result.crashed, result.budget, result.warnings, result.refusal);
}

/// A field has the index of its type, and its value as a word or as text.
struct PackedVerdict {
  std::string fault;
  std::vector<std::tuple<std::string, u64, u64, std::string>> fields;
  std::vector<std::vector<u32>> solution;
  bool is_unchecked;
};

PackedVerdict packed(const Verdict& verdict) {
  PackedVerdict made{verdict.fault, {}, {}, verdict.is_unchecked};
  if (verdict.solution) made.solution = {*verdict.solution};
  for (const auto& [name, value] : verdict.fields) {
    auto& [key, type, word, text] = made.fields.emplace_back(name, value.index(), 0, "");
    if (const auto* whole = std::get_if<u64>(&value)) word = *whole;
    if (const auto* real = std::get_if<double>(&value)) word = std::bit_cast<u64>(*real);
    if (const auto* words = std::get_if<std::string>(&value)) text = *words;
  }
  return made;
}

Verdict unpacked(const PackedVerdict& given) {
  Verdict verdict{.fault = given.fault, .is_unchecked = given.is_unchecked};
  if (!given.solution.empty()) verdict.solution = given.solution[0];
  for (const auto& [name, type, word, text] : given.fields)
    verdict.add(name, std::array<Verdict::Value, 3>{word, std::bit_cast<double>(word), text}.at(type));
  return verdict;
}

Words pack(Executed executed) {
  Words out;
  const auto put = [&]<class... Parts>(const Parts&... parts) { (Codec<Parts>::put(out, parts), ...); };
  const RunResult& result = executed.result;
  std::apply(put, plain_parts_of(executed));
  put(std::bit_cast<u64>(result.fingerprint), result.verdict.has_value(), result.outputs.has_value());
  if (result.verdict) put(packed(*result.verdict));
  if (result.outputs) result.outputs->pack(out);
  return out;
}

Executed unpack(const Words& words) {
  Executed executed;
  const u64* in = words.data();
  const auto take = [&]<class... Parts>(Parts&... parts) { ((parts = Codec<Parts>::take(in)), ...); };
  std::apply(take, plain_parts_of(executed));
  const auto [fingerprint, has_verdict, has_outputs] = Codec<std::tuple<u64, bool, bool>>::take(in);
  executed.result.fingerprint = std::bit_cast<Hash>(fingerprint);
  if (has_verdict) executed.result.verdict = unpacked(Codec<PackedVerdict>::take(in));
  if (has_outputs) executed.result.outputs = OutputTable::unpack(in);
  return executed;
}

void interrupt_after(double seconds) {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { request_interrupt(); };
  action.sa_flags = SA_RESTART;
  sigaction(SIGALRM, &action, nullptr);
  const auto microseconds = static_cast<time_t>(std::ceil(seconds * 1e6));
  const itimerval once{{}, {microseconds / 1'000'000, microseconds % 1'000'000}};
  setitimer(ITIMER_REAL, &once, nullptr);
}

std::string answer_of(double seconds, const std::function<Executed()>& work) {
  try {
    interrupt_after(seconds);
    Executed executed = work();
    ForkedWorkers::ask_parent(cat(is_done));  // The clock does not run while the outputs are handed over.
    return to_bytes(pack(std::move(executed)));
  } catch (const FileError& error) {
    return cat(met_file_error, error.what());
  } catch (const std::bad_alloc&) {
    return cat(ran_out_of_memory);
  } catch (const std::exception& error) {
    return cat(met_bad_input, error.what());
  }
}

}  // namespace

std::string time_limit_text(double seconds) { return cat("over the time limit of ", seconds, " s"); }

Executed within_time(double seconds, const std::function<Executed()>& work,
                     const std::function<Executed(Status, const std::string&)>& instead) {
  ForkedWorkers child(1, [&](const std::string& /*order*/) { return answer_of(seconds, work); });
  if (child.size() == 0) throw FileError("the system refused the process that timeout needs");
  child.send(0, "start");
  const Stopwatch clock;
  try {
    for (bool has_ended = false; !interrupted();) {
      const auto letter = child.receive();
      if (!letter && !has_ended && clock.seconds() > seconds + seconds_of_grace)
        return instead(Status::timeout,
                       time_limit_text(seconds) + ": a step, the set-up or the check did not return");
      if (!letter) continue;
      if (has_ended) return unpack(from_bytes<Words>(letter->text));
      if (letter->text[0] == met_file_error) throw FileError(letter->text.substr(1));
      if (letter->text[0] == met_bad_input) throw InputError(letter->text.substr(1));
      if (letter->text[0] == ran_out_of_memory) throw std::bad_alloc();
      has_ended = true;
      child.send(0, "go on");
    }
  } catch (const ForkedWorkers::Died& death) {
    return instead(Status::error, death.what());
  }
  return instead(Status::error, "interrupted");
}

}  // namespace congest::detail

#pragma once

#include "protocols/cover/parts/powers.hpp"
#include "sim/model/setup.hpp"

namespace congest::cover {

/// KMW's constants, and its three nested loops laid out in steps. Step t, from 0, is rounds 2t+1 and 2t+2.
struct KmwSchedule {
  static constexpr double tolerance = 1e-9;

  /// From `kp` and `kd`, from `epsilon`, or with neither the finest that is affordable.
  explicit KmwSchedule(Setup& setup);

  u64 steps() const { return (kp + finish) * passes * kd; }
  u64 pass_of(u64 step) const { return step / kd; }
  u64 phase_of(u64 step) const { return step / (kd * passes); }
  u64 first_step_of_phase(u64 phase) const { return phase * passes * kd; }
  u64 last_step_of_pass(u64 pass) const { return (pass + 1) * kd - 1; }

  /// s = b^-q, what an active vertex adds to its x in this step.
  double increment(u64 step) const {
    return powers_of_b(static_cast<i64>(step % kd + 1) - static_cast<i64>(kd));
  }
  /// ρ0 = a^(-count-p), formed in one piece since either factor alone would underflow.
  double requirement(u64 count, u64 phase) const {
    // A mask, since a branch here would often be mispredicted.
    const u64 asks = 0 - u64{count < finish ? 1U : 0U};
    const double power = powers_of_a(static_cast<i64>((phase + 2 - kp - count) & asks));
    return std::bit_cast<double>(std::bit_cast<u64>(power) & asks);
  }

  double rank;
  u64 kp = 1;
  u64 kd = 1;
  double log_a = 0;
  double log_b = 0;
  double lambda = 0;
  u64 finish = 0;  ///< F: an edge that was covered this often is finished.
  u64 passes = 0;  ///< h, per phase.
  double guarantee = 0;
  Powers powers_of_a, powers_of_b;
};

}  // namespace congest::cover

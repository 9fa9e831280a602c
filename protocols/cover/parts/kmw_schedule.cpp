#include "protocols/cover/parts/kmw_schedule.hpp"

#include <cmath>

#include "sim/support/log.hpp"
#include "sim/support/portable_math.hpp"
#include "sim/support/text.hpp"

namespace congest::cover {
namespace {

constexpr double affordable_messages = 3e7;
constexpr double messages_per_link_and_count = 3;

double ceiling(double value) { return std::max(1.0, std::ceil(value - KmwSchedule::tolerance)); }

double finish_count(double kp, double log_spread) {
  return ceiling((kp + 1) / (portable::exp(log_spread / kp) - 1));
}

}  // namespace

KmwSchedule::KmwSchedule(Setup& setup) : rank(setup.rank()) {
  const Params& params = setup.params();
  // Copies of the released protocol declare the fact in its old form.
  const double log_spread = portable::log(std::max(
      2.0, setup.declares(Fact::weight_spread) ? setup.weight_spread() : setup.derived("weight_spread")));
  const double log_rank = portable::log(rank);
  const double log_growth =
      portable::log1p((params.has("epsilon") ? params.real("epsilon") : 0.5) / rank) / 5;
  double primal = ceiling(log_spread / log_growth);
  double dual = ceiling(log_rank / log_growth);
  const auto dual_matching = [&](double chosen) { return ceiling(log_rank * chosen / log_spread); };
  bool coarsened = false;

  if (params.has("kp") || params.has("kd")) {
    if (params.has("epsilon")) log::note("kmw: kp and kd take the place of epsilon");
    setup.settle("epsilon", "");
    primal = params.has("kp") ? params.real("kp")
                              : ceiling(log_spread * params.real("kd") / std::max(log_rank, 0.5));
    dual = params.has("kd") ? params.real("kd") : dual_matching(primal);
  } else if (!params.has("epsilon")) {
    const double most = affordable_messages / messages_per_link_and_count /
                        static_cast<double>(std::max<u64>(setup.links(), 1));
    for (; primal > 1 && finish_count(primal, log_spread) > most; coarsened = true) --primal;
    if (coarsened) dual = dual_matching(primal);
    if (!coarsened) setup.settle("epsilon", "0.5");
  }

  log_a = log_spread / primal;
  log_b = log_rank / dual;
  const double a = portable::exp(log_a);
  const double count = finish_count(primal, log_spread);
  const double repeats = std::max(2.0, ceiling(1 + 1 / (a * log_a)));
  if (!((primal + count) * repeats * dual < 0x1p61))
    throw Unfit("needs a larger epsilon, or smaller kp and kd: its schedule would pass 2^62 rounds");
  kp = static_cast<u64>(primal);
  kd = static_cast<u64>(dual);
  finish = static_cast<u64>(count);
  passes = static_cast<u64>(repeats);
  lambda = portable::exp(std::max(log_a, log_b));
  guarantee = rank * lambda * a * a * a * a;
  // An edge that still asks for something has a count near its phase, less up to kp.
  const u64 below = std::min<u64>(kp + finish, 1 << 15);
  powers_of_a = {log_a, -static_cast<i64>(below), below + kp + 2};
  powers_of_b = {log_b, 1 - static_cast<i64>(kd), kd};

  setup.settle("kp", cat(kp));
  setup.settle("kd", cat(kd));
  setup.expect_messages_per_link(messages_per_link_and_count * count);
  setup.expect_rounds(2 * static_cast<double>(steps()));
  if (coarsened)
    log::note(cat("kmw: epsilon 0.5 would take over 30 million messages, so it runs with kp=", kp, ", kd=",
                  kd, " and the guarantee ", short_number(guarantee, 4), "; give epsilon to insist"));
}

}  // namespace congest::cover

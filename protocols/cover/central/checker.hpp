// The checker of all cover protocols. It shares no code with them. On parts of an instance, each rank gives
// the outputs of its own nodes.
#pragma once

#include "sim/model/message/exact.hpp"
#include "sim/model/verdict.hpp"

namespace congest {

/// Checks that the chosen vertices hit every hyperedge, that the dual (one value per hyperedge) is a
/// feasible packing, and that weight / dual sum is within the guarantee. By weak duality that proves the
/// ratio for this run. Doubles get a relative slack of 1e-9, or more if they went through that many
/// `roundings`, and rationals none. The lower bound is rounded down, and holds without any slack.
Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<double>& dual,
                    double guarantee, u64 roundings = 0);
Verdict check_cover(const Finished& run, const std::vector<bool>& in_cover, const std::vector<Rational>& dual,
                    const Rational& guarantee, u64 roundings = 0);

/// Without a guarantee. The dual may be empty, and then there is no lower bound either.
Verdict check_any_cover(const Finished& run, const std::vector<bool>& in_cover,
                        const std::vector<double>& dual);
/// For prices on the hyperedges that are a dual only after scaling: each is divided by the most that one
/// of its vertices is overloaded.
Verdict check_cover_by_prices(const Finished& run, const std::vector<bool>& in_cover,
                              std::vector<double> prices);
/// The vertices are a cover, are part of the earlier protocol's, and none can be spared.
Verdict check_pruned_cover(const Finished& run, const std::vector<bool>& in_cover);

/// On the graph itself no node stands for an edge: a vertex outputs its choice, and the dual on each port.
using VertexShare = std::pair<bool, std::vector<Rational>>;

/// Also checks that the two ends of each edge agree on its dual.
Verdict check_cover(const Finished& run, const std::vector<VertexShare>& shares, const Rational& guarantee);

/// For a dual that is feasible only after scaling. An edge takes the larger of the values at its ends,
/// divided by the larger of their loads.
Verdict check_cover_scaled(const Finished& run, const std::vector<VertexShare>& shares,
                           const Rational& guarantee);

}  // namespace congest

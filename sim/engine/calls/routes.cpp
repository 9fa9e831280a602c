#include "sim/engine/calls/routes.hpp"

namespace congest::detail {
namespace {

class Router {
 public:
  Router(const Caller& caller, const Callee& callee, const Seating& seating, const CallingNode& node,
         const std::vector<AgreedLink>& links)
      : caller_(caller), callee_(callee), seating_(seating), node_(node), links_(links) {}

  std::vector<RoutedGuest> on_graph() const {
    RoutedGuest guest{Seating::place_of_node(node_.place()), no_port};
    for (u32 link = 0; link < links_.size(); ++link) {
      guest.links.push_back({node_.whole_end(caller_, links_[link].port), links_[link].port});
      guest.routes.push_back({link, 0});
    }
    return {guest};
  }

  /// Both ends of a path of two links choose the middle with the least id.
  std::vector<RoutedGuest> on_square() const {
    std::map<NodeId, Route> to;
    for (u32 link = 0; link < links_.size(); ++link) to[links_[link].id] = {link, 0};
    for (u32 link = 0; link < links_.size(); ++link) {
      for (u64 index = 0; index < links_[link].listed.size(); ++index) {
        const Route through{link, Channel::toward(index)};
        Route& route = to.try_emplace(links_[link].listed[index], through).first->second;
        if (route.channel != 0 && links_[link].id < links_[route.link].id) route = through;
      }
    }
    return {routed(Seating::place_of_node(node_.place()), no_port, [&](u32 end) -> std::optional<Route> {
      const auto found = to.find(peers_id(end));
      return found == to.end() ? std::nullopt : std::optional(found->second);
    })};
  }

  std::vector<RoutedGuest> on_line_graph() const {
    std::map<NodeId, u32> here;
    for (u32 link = 0; link < links_.size(); ++link) here[callee_.inputs().id(edge_of(link))] = link;
    std::vector<RoutedGuest> guests;
    for (u32 link = 0; link < links_.size(); ++link) {
      if (!links_[link].stands_in) continue;
      std::map<NodeId, u64> across;
      for (u64 index = 0; index < links_[link].listed.size(); ++index)
        across[links_[link].listed[index]] = index;
      guests.push_back(routed_edge(link, [&](u32 end) -> std::optional<Route> {
        if (const auto other = here.find(peers_id(end)); other != here.end())
          return links_[other->second].stands_in ? local(end) : Route{other->second, Channel::from(link)};
        const auto other = across.find(peers_id(end));
        return other == across.end() ? std::nullopt
                                     : std::optional(Route{link, Channel::toward(other->second)});
      }));
    }
    return guests;
  }

  std::vector<RoutedGuest> on_incidence() const {
    const Network& whole = callee_.network();
    std::map<u32, u32> by_edge;
    for (u32 link = 0; link < links_.size(); ++link) by_edge[edge_of(link)] = link;
    std::vector guests{
        routed(Seating::place_of_node(node_.place()), no_port, [&](u32 end) -> std::optional<Route> {
          const auto found = by_edge.find(whole.edge[end]);
          if (found == by_edge.end()) return {};
          return links_[found->second].stands_in ? local(end) : Route{found->second, 0};
        })};
    for (u32 link = 0; link < links_.size(); ++link)
      if (links_[link].stands_in)
        guests.push_back(routed_edge(link, [&](u32 end) {
          return std::optional(whole.peer_id(end) == node_.position() ? local(end) : Route{link, 0});
        }));
    for (RoutedGuest& guest : guests)
      for (Seating::Link& link : guest.links) link.port = links_[by_edge[whole.edge[link.input_end]]].port;
    return guests;
  }

 private:
  u32 edge_of(u32 link) const { return caller_.network.edge[node_.whole_end(caller_, links_[link].port)]; }
  NodeId peers_id(u32 end) const { return callee_.inputs().id(callee_.network().peer_id(end)); }
  Route local(u32 end) const { return {Route::within_node, callee_.network().twin[end]}; }

  /// With those of its links in the whole graph that have a route.
  template <class RouteOf>
  RoutedGuest routed(u32 place, Port port, const RouteOf& route_of) const {
    RoutedGuest guest{place, port};
    const NodeId position = seating_.position(place);
    for (u32 end = callee_.first_end(position); end < callee_.last_end(position); ++end) {
      const std::optional<Route> route = route_of(end);
      if (!route) continue;
      guest.links.push_back({end, route->channel == 0 && route->link != Route::within_node
                                      ? links_[route->link].port
                                      : no_port});
      guest.routes.push_back(*route);
    }
    return guest;
  }
  template <class RouteOf>
  RoutedGuest routed_edge(u32 link, const RouteOf& route_of) const {
    return routed(seating_.place_of_edge(node_.place(), edge_of(link)), links_[link].port, route_of);
  }

  const Caller& caller_;
  const Callee& callee_;
  const Seating& seating_;
  const CallingNode& node_;
  const std::vector<AgreedLink>& links_;
};

}  // namespace

std::vector<RoutedGuest> route(const Caller& caller, const Callee& callee, const Seating& seating,
                               const CallingNode& node, const std::vector<AgreedLink>& links) {
  constexpr std::array by_graph{&Router::on_graph, &Router::on_square, &Router::on_line_graph,
                                &Router::on_incidence};
  return (Router(caller, callee, seating, node, links).*by_graph.at(static_cast<std::size_t>(callee.on())))();
}

}  // namespace congest::detail

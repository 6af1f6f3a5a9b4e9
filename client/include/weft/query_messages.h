// Names the queries' messages, so that a program compiles only the definitions that it includes.
#pragma once

namespace weft::v1 {

// weft/v1/graph_queries.pb.h
class GetRequest;
class GetRow;
class StatsRequest;
class StatsRow;
class NeighborsRequest;
class NeighborsRow;
class ComponentsRequest;
class ComponentsRow;
class BubblesRequest;
class BubblesRow;
class RouteRequest;
class RouteRow;

// weft/v1/path_queries.pb.h
class PathsRequest;
class PathsRow;
class SequenceRequest;
class SequenceRow;
class LocateRequest;
class LocateRow;
class LiftRequest;
class LiftRow;
class DepthRequest;
class DepthRow;
class HaplotypesRequest;
class HaplotypesRow;
class MatchRequest;
class MatchRow;

// weft/v1/layout_queries.pb.h
class LayoutRequest;
class LayoutRow;

// weft/v1/constraint_queries.pb.h
class ConstraintsRequest;
class ConstraintsRow;
class CheckRequest;
class CheckRow;

}  // namespace weft::v1

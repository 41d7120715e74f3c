// What the residual test regresses: 1 for a link, or with weights its mid-rank in (0, 1).
#ifndef MULTIRECIP_CORE_RESIDUAL_SCORES_H
#define MULTIRECIP_CORE_RESIDUAL_SCORES_H

#include "core/graph/levels.h"

namespace multirecip {

// The links in free cells. Their weights are whole numbers of `unit`, so that margins are exact
// and nodes with equal margins are treated alike whatever their order.
struct Scores {
  Neighbours rows;
  Neighbours cols;
  double unit = 1;
  Levels levels;
};

// Formula "scores" in vignette("method").
Scores score_links(const Layer& layer, bool binary, const Allowed& allowed);

}  // namespace multirecip

#endif

// Stamps the rows of one stage onto a tile of scenario-tree nodes: the block structure of the
// deterministic equivalent in Lorenz, Opfer and Wolf, "Solution Techniques for Quantified Linear
// Programs and the links to Gaming".
//
// A row has terms in parameters, which move into its bounds, and entries in variables, which move
// to the columns of the node's ancestors.
//
//   resident  ints: rows, width, blocks, entries; rows + 1 starts of terms; each term's parameter;
//                   each entry's block; each entry's offset in its block
//             reals: lower bounds, upper bounds, each term's coefficient
//   common    ints: the nodes that a tile has room for; 1 if columns are wanted, else 0
//   in        reals: `width` parameters a node
//             ints: the nodes in this tile; if columns are wanted, `blocks` first columns a node
//   out       reals: lower bounds, `rows` a node; upper bounds likewise
//             ints: if wanted, `entries` columns a node
#pragma once

#include "team.h"

namespace orthant {

template <class Team>
ORTHANT_FN void scenario_rows(Team& team, const Task& task) {
  const int rows = task.resident.ints[0];
  const int width = task.resident.ints[1];
  const int blocks = task.resident.ints[2];
  const int entries = task.resident.ints[3];
  const int32_t* starts = task.resident.ints + 4;
  const int32_t* parameter = starts + rows + 1;
  const int32_t* block = parameter + starts[rows];
  const int32_t* offset = block + entries;
  const double* lower = task.resident.reals;
  const double* upper = lower + rows;
  const double* coefficient = upper + rows;
  const int room = task.common[0];
  const bool wants_columns = task.common[1] != 0;

  for (int node = 0; node < task.in.ints[0]; node++) {
    const double* point = task.in.reals + node * width;
    double* node_lower = task.out.reals + node * rows;
    double* node_upper = node_lower + room * rows;
    team.each(rows, [&](int i) {
      double shift = 0;
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        shift = fma(coefficient[k], point[parameter[k]], shift);
      }
      node_lower[i] = lower[i] - shift;
      node_upper[i] = upper[i] - shift;
    });
    if (wants_columns) {
      const int32_t* first_column = task.in.ints + 1 + node * blocks;
      int32_t* columns = task.out.ints + node * entries;
      team.each(entries, [&](int e) { columns[e] = first_column[block[e]] + offset[e]; });
    }
  }
}

}  // namespace orthant

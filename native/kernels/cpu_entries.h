// Makes a CpuKernel of each kernel in the table, for the instruction set being compiled.
#pragma once

#include "batch.h"
#include "cpu_team.h"
#include "table.h"

#define ORTHANT_CPU_ENTRY(name)                                             \
  [](const Batch& batch, Writable scratch, int room, const int32_t* stop)   \
      __attribute__((flatten)) {                                            \
    CpuTeam team(stop, room);                                               \
    for (int64_t item = 0; item < batch.count && !team.stopped(); item++) { \
      name(team, task_of(batch, item, scratch));                            \
    }                                                                       \
    return !team.outgrown();                                                \
  }                                                                         \
  ,

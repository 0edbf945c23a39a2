/* The binary files of one CPU: Fortran records, level by level and within a level domain by domain.
 *
 * A file also holds copies of its neighbours' octs and those of the boundaries. Only the CPU's own
 * are read; the header's counts tell where they are. */
#ifndef COP_RAMSES_FILES_H
#define COP_RAMSES_FILES_H

#include "Common/cop_file.h"
#include "RAMSES/cop_ramses_info.h"

/* A CPU's own octs of one level, and what precedes them. */
typedef struct cop_ramses_block {
  int64_t octs;
  int64_t domains_before; /* on all levels, */
  int64_t filled_before;  /* those of them that have octs, */
  int64_t octs_before;    /* and their octs */
  int64_t all_cpus_octs;
  uint32_t *slots; /* for the caller: a number for each oct */
} cop_ramses_block;

typedef struct cop_ramses_cpu {
  int marker_size; /* of the lengths around a record */
  int real_size;
  bool swapped;
  int64_t amr_start;
  cop_ramses_block *blocks; /* by level, from 1; the one after levelmax is the file's end */
} cop_ramses_cpu;

/* Reads and checks the header of an amr file. Free `cpu` in either case. */
bool cop_ramses_cpu_read(cop_context *context, const cop_ramses_info *info, int number,
                         cop_ramses_cpu *cpu);
void cop_ramses_cpu_free(const cop_ramses_info *info, cop_ramses_cpu *cpu);

typedef enum cop_ramses_source { COP_HYDRO, COP_GRAVITY, COP_SOURCES } cop_ramses_source;

const char *cop_ramses_source_name(cop_ramses_source source);

/* An open file of a CPU. Close `file` in either case. */
typedef struct cop_ramses_file {
  cop_context *context;
  const cop_ramses_info *info;
  const cop_ramses_cpu *cpu;
  cop_file file;
  int64_t at;    /* where the next record starts */
  int variables; /* per cell, in a source */
  double gamma;  /* in a hydro file */
} cop_ramses_file;

bool cop_ramses_open_amr(cop_context *context, const cop_ramses_info *info, int number,
                         const cop_ramses_cpu *cpu, cop_ramses_file *file);
bool cop_ramses_open_source(cop_context *context, const cop_ramses_info *info, int number,
                            const cop_ramses_cpu *cpu, cop_ramses_source source,
                            cop_ramses_file *file);

/* Some of a CPU's own octs of a level. */
typedef struct cop_ramses_run {
  int cpu;
  int level;
  int64_t first;
  int64_t count;
} cop_ramses_run;

/* Each of these gives a value for each oct of the run. */

/* The index, along an axis, of the cell that an oct refines. */
bool cop_ramses_read_fathers(cop_ramses_file *amr, const cop_ramses_run *run, int axis,
                             double *indices);

/* Not 0 if the oct's cell `member` is refined. */
bool cop_ramses_read_sons(cop_ramses_file *amr, const cop_ramses_run *run, int member,
                          int32_t *sons);

bool cop_ramses_read_values(cop_ramses_file *source, const cop_ramses_run *run, int member,
                            int variable, double *values);

#endif

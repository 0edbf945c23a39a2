/* The two formats. All functions are collective. */
#ifndef COP_WRITE_FORMATS_H
#define COP_WRITE_FORMATS_H

#include "Grid/cop_progress.h"
#include "Writer/cop_write_cut.h"
#include "Writer/cop_write_temp.h"

/* One step on its way to a file. */
typedef struct cop_write_job {
  cop_context *context;
  const cop_write_options *options;
  const cop_write_step *step;
  cop_cut cut;
  cop_progress progress; /* in bytes of values */
} cop_write_job;

/* The temporary file is open on all ranks. */
void cop_write_xml(cop_write_job *job, const cop_temp *temp);

/* These exist if COP_HAS_HDF5. The temporary file is open on rank 0. */
typedef struct cop_hdf_output cop_hdf_output;

cop_hdf_output *cop_hdf_output_open(cop_context *context, const cop_temp *temp);
void cop_hdf_output_add(cop_write_job *job, cop_hdf_output *output);
void cop_hdf_output_close(cop_context *context, cop_hdf_output *output);

/* Changes the names that a format cannot hold, and warns of each. Not collective. */
void cop_write_mend_names(cop_context *context, cop_dataset *about, bool for_hdf);

#endif

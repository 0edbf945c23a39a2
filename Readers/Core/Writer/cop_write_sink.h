/* Where the text and data of an XML file go: to the file, from all ranks, or to memory. */
#ifndef COP_WRITE_SINK_H
#define COP_WRITE_SINK_H

#include "Writer/cop_write_stream.h"
#include "Writer/cop_write_temp.h"

typedef struct cop_sink {
  cop_context *context;
  const cop_write_options *options;
  const cop_temp *temp;   /* makes each function collective; NULL for memory */
  cop_progress *progress; /* counts bytes of values; may be NULL */
  int64_t size;
  char *bytes; /* the caller frees them */
  int64_t capacity;
} cop_sink;

/* Adds each rank's bytes, in order of rank. */
void cop_sink_put(cop_sink *sink, const void *bytes, int64_t size);

/* These two are for a sink in memory. */
void cop_sink_print(cop_sink *sink, const char *format, ...) __attribute__((format(printf, 2, 3)));
void cop_sink_attribute(cop_sink *sink, const char *name, const char *value);

/* Adds each rank's values as the content of one DataArray, and frees them. */
void cop_sink_values(cop_sink *sink, cop_values *values);

#endif

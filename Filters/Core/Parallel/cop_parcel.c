#include "Parallel/cop_parcel.h"

#include "Grid/cop_values.h"

int64_t cop_parcel_offset(const cop_forest *layout, const cop_parcel_label *label, int part) {
  int64_t words = sizeof *label / 8;
  for (int p = 0; p < part; ++p) {
    if (p >= COP_PART_ARRAYS) {
      const cop_field field = cop_array_view(&layout->arrays[p - COP_PART_ARRAYS]);
      words += (label->value_count * (int64_t)cop_field_tuple_size(&field) + 7) / 8;
    } else if (p != COP_PART_GHOST || label->has_ghosts) {
      words += (label->node_count + 63) / 64;
    }
  }
  return 8 * words;
}

bool cop_parcels_exchange(cop_context *context, const cop_forest *layout, const cop_parcel *parcels,
                          int64_t parcel_count, cop_forest *forest, cop_receipt **receipts) {
  cop_mail mail = {0};
  *forest = (cop_forest){0};
  *receipts = NULL;
  cop_parcels_pack(context, layout, parcels, parcel_count, &mail);
  if (cop_exchange(context, &mail)) {
    cop_parcels_unpack(context, layout, &mail, forest, receipts);
  }
  cop_mail_free(&mail);
  return cop_agree(context);
}

coppice_public_headers(ADR/cop_adr.h ADR/cop_adr_cameras.h ADR/cop_adr_leaves.h ADR/cop_adr_select.h)

coppice_public_headers(LIC/cop_flow.h LIC/cop_lic.h LIC/cop_lic_partition.h)

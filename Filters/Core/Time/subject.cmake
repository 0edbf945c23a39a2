coppice_public_headers(Time/cop_time.h)

/* Keeps MPI's own leaks from LeakSanitizer, through MPI's profiling interface. Suppressing them by
 * name would need a full stack at each malloc, which makes the tests several times slower. */

/* Declared here, since the linter sees this file without MPI's and the sanitizer's headers. */
int PMPI_Init(int *argc, char ***argv);
int PMPI_Finalize(void);
void __lsan_disable(void);
void __lsan_enable(void);
void __lsan_do_leak_check(void);

int MPI_Init(int *argc, char ***argv) {
  __lsan_disable();
  const int status = PMPI_Init(argc, argv);
  __lsan_enable();
  return status;
}

/* Until here, what MPI holds is reachable. This check replaces the one at exit. */
int MPI_Finalize(void) {
  __lsan_do_leak_check();
  return PMPI_Finalize();
}

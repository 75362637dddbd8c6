/* Sweeps the isotropic states of two qutrits. The ranks take the fidelities in turn.
 *
 *     mpicc sweep.c $(pkg-config --cflags --libs libeof) && mpiexec -n 2 ./a.out
 */
#include <complex.h>
#include <eof.h>
#include <mpi.h>
#include <stdio.h>

enum { POINTS = 21 };

static double fidelity(int point) { return point / (POINTS - 1.0); }

static void check(int code) {
    if (code == LIBEOF_OK) return;
    fprintf(stderr, "libeof: %s\n", eof_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static double solve(eof_workspace *ws, double f) {
    double complex rho[9][9];
    for (int i = 0; i < 9; i++)
        for (int j = 0; j < 9; j++) {
            double projector = i % 4 == 0 && j % 4 == 0 ? 1.0 / 3 : 0;
            rho[i][j] = f * projector + (1 - f) / 8 * ((i == j) - projector);
        }
    eof_result result = LIBEOF_RESULT_INIT;
    check(eof_compute(ws, (const double *)rho, &result));
    return result.value;
}

int main(int argc, char **argv) {
    int rank, ranks, provided;
    /* libeof has threads of its own, which never call MPI. */
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    eof_workspace *ws;
    double own[POINTS] = {0}, values[POINTS];
    check(eof_workspace_create(3, 3, NULL, &ws));
    for (int point = rank; point < POINTS; point += ranks) own[point] = solve(ws, fidelity(point));
    eof_workspace_destroy(ws);

    MPI_Reduce(own, values, POINTS, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0) {
        puts("fidelity  rank  value");
        for (int point = 0; point < POINTS; point++)
            printf("%8.2f  %4d  %.9f\n", fidelity(point), point % ranks, values[point]);
    }
    MPI_Finalize();
    return 0;
}

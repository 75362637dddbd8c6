"""sweep through Dask and MPI, on this machine alone."""

import os
import shutil
import sys

import pytest
from pyeof_helpers import run, script


def test_dask_loses_a_worker(tmp_path):
    """The first worker to meet state 20 dies on the spot, and is not replaced."""
    program = """
        import signal
        from distributed import Client, LocalCluster

        RHOS = some_states(40)

        def fragile(rho):
            if np.array_equal(rho, RHOS[20]) and not os.path.exists("died"):
                Path("died").write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            return pyeof.eof_compute(rho)

        if __name__ == "__main__":
            options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
            with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
                for nanny in cluster.workers.values():
                    nanny.close_gracefully()  # Only forbids restarts, which would race the cluster's end.
                workers = set(client.run(os.getpid).values())
                results = pyeof.sweep([*RHOS, 2 * RHOS[0]], function=fragile, executor=client.get_executor())
                plain = pyeof.sweep(RHOS[:4], executor=client.get_executor())
            expected = [bits(pyeof.eof_compute(rho)) for rho in RHOS]
            print(len(workers), int(Path("died").read_text()) in workers, type(results.pop()).__name__)
            print([bits(r) for r in results] == expected, [bits(r) for r in plain] == expected[:4])
    """
    printed = run(*script(tmp_path, program), cwd=tmp_path).stdout.split()
    assert printed == ["2", "True", "InputError", "True", "True"]


@pytest.mark.skipif(not shutil.which("mpiexec"), reason="needs MPI")
def test_mpi4py(tmp_path):
    program = """
        from mpi4py.futures import MPIPoolExecutor

        if __name__ == "__main__":
            rhos = some_states(6)
            with MPIPoolExecutor() as pool:
                *results, error = pyeof.sweep([*rhos, 2 * rhos[0]], executor=pool)
                elsewhere = pool.submit(os.getpid).result() != os.getpid()
            same = [bits(r) for r in results] == [bits(r) for r in pyeof.sweep(rhos)]
            print(same, type(error).__name__, elsewhere)
    """
    local = {
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_MCA_oob_tcp_if_include": "127.0.0.0/8",
    }
    command = "mpiexec", "-n", 2, sys.executable, "-m", "mpi4py.futures", script(tmp_path, program)[1]
    assert run(*command, env=os.environ | local).stdout.split() == ["True", "InputError", "True"]

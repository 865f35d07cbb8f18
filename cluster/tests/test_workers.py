"""Workers that die, come late or cannot do the job."""


def chains(count):
    """Files with different primes."""
    rules = [f"a{i} => a{i + 1}\n" for i in range(count)]
    return {f"in/chain{length}.kb": "".join(rules[: length + 1]) for length in range(count)}


def sticking(cluster, after):
    """A kbctl that compiles some files and then hangs, and the file that shows it hanging."""
    count, stuck = cluster.folder / "count", cluster.folder / "stuck"
    hang = f"[ $(wc -l < '{count}') -gt {after} ] && touch '{stuck}' && sleep 600"
    body = f"""if [ "$1" = compile ]; then echo >> '{count}'; {hang}; fi; exec "$REAL" "$@" """
    return cluster.script("sticking", body), stuck


def test_a_worker_killed_midway_loses_no_file(empty_cluster, desk, until):
    desk.write(chains(40))
    kbctl, stuck = sticking(empty_cluster, after=2)
    victim = empty_cluster.start_worker(kbctl)
    empty_cluster.start_worker()
    empty_cluster.await_workers()
    run = desk.start("in", "--json", "--scheduler", empty_cluster.address)
    until(stuck.exists)
    empty_cluster.kill(victim)
    code, results, _ = desk.finish(run)
    assert code == 0
    assert len({one["fingerprint"] for one in results.values()}) == 40
    desk.assert_same_as_kbctl(results, "in")


def test_kbctl_ends_with_its_worker(empty_cluster, desk):
    desk.write({"hard.cnf": desk.pigeonhole(14)})
    victim = empty_cluster.start_worker()
    desk.start("hard.cnf", "--effort", "1000000", "--scheduler", empty_cluster.address)
    kbctl = desk.busy_kbctl(victim)
    victim.kill()
    desk.await_end(kbctl)


def test_a_new_worker_takes_over_from_the_last_one(empty_cluster, desk, until):
    desk.write(chains(5))
    kbctl, stuck = sticking(empty_cluster, after=1)
    victim = empty_cluster.start_worker(kbctl)
    run = desk.start("in", "--json", "--scheduler", empty_cluster.address)
    until(stuck.exists)
    empty_cluster.kill(victim)
    empty_cluster.start_worker()
    code, results, _ = desk.finish(run)
    assert code == 0
    desk.assert_same_as_kbctl(results, "in")


def test_workers_without_our_kbctl_get_no_files(empty_cluster, desk):
    desk.write(chains(8))
    empty_cluster.start_worker(empty_cluster.folder / "no-kbctl")
    empty_cluster.start_worker(empty_cluster.script("old", "echo kbctl 0.0.1"))
    empty_cluster.await_workers()
    code, results, errors = desk.compile("in", "--scheduler", empty_cluster.address, "--wait", "3")
    assert (code, results) == (2, {})
    for words in ("no-kbctl` is not found", "it has kbctl 0.0.1", "8 not compiled", "no worker"):
        assert errors.count(words) == 1

    empty_cluster.start_worker()
    code, results, _ = desk.compile("in", "--scheduler", empty_cluster.address)
    assert (code, len({one["worker"] for one in results.values()})) == (0, 1)
    desk.assert_same_as_kbctl(results, "in")


def test_a_crash_of_kbctl_concerns_one_file(empty_cluster, desk):
    desk.write(chains(3))
    first = f"mkdir '{empty_cluster.folder}/crashed' 2>/dev/null"
    body = f'[ "$1" = compile ] && {first} && kill -9 $$; exec "$REAL" "$@"'
    empty_cluster.start_worker(empty_cluster.script("crashing", body))
    code, results, errors = desk.compile("in", "--scheduler", empty_cluster.address)
    assert code == 2
    assert ["signal 9" in one["error"] for one in results.values() if "error" in one] == [True]
    assert "2 complete" in errors


def test_a_lost_scheduler_ends_the_run_and_keeps_the_bundles(empty_cluster, cluster, desk, until):
    desk.write(chains(6))
    kbctl, stuck = sticking(empty_cluster, after=2)
    empty_cluster.start_worker(kbctl)
    run = desk.start("in", "--json", "--scheduler", empty_cluster.address, "--wait", "5")
    until(lambda: stuck.exists() and len(list(desk.folder.glob("out/*.kbb"))) == 2)
    empty_cluster.kill(empty_cluster.scheduler)
    code, _, errors = desk.finish(run)
    assert code == 2
    assert "the connection to the scheduler is lost" in errors
    assert "Traceback" not in errors

    code, results, errors = desk.compile("in", "--scheduler", cluster.address)
    assert (code, errors.endswith("; 2 up to date\n")) == (0, True)
    desk.assert_same_as_kbctl(results, "in")

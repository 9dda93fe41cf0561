use wattshop::Instance;
use wattshop::flow_shop::FlowShop;

use crate::support::{Sandbox, public_data};

const TEXT: &str = "N:\t2\nM:\t2\nL:\t3\np1j:\t4\t5\np2j:\t6\t3\nvl:\t1.2\t1\t0.8\nConv_l:\t1.5\t1\t0.6\n\
                    IdleConv_i:\t0.05\t0.1\nS1jk:\n5\t1\n2\t6\nS2jk:\n12\t3\n4\t14\n";

#[test]
fn reads_the_benchmark_format_and_says_what_it_assumed() {
    let sandbox = Sandbox::new();
    sandbox.write("shop.txt", TEXT).write("windows.txt", format!("\u{feff}{}", TEXT.replace('\n', "\r\n")));
    let shop = FlowShop::read(sandbox.path("shop.txt")).unwrap();
    assert_eq!(shop.jobs[1].times, [5.0, 3.0]);
    assert_eq!(shop.machines[1].setup_times, [[12.0, 3.0], [4.0, 14.0]]);
    assert_eq!((shop.machines[1].power, shop.machines[1].idle_factor), (60.0, 0.1));
    assert_eq!((shop.speeds[2].factor, shop.speeds[2].power_factor), (0.8, 0.6));
    assert_eq!(FlowShop::read(sandbox.path("windows.txt")).unwrap(), shop);
    assert_eq!(
        FlowShop::read(sandbox.write("mac.txt", TEXT.replace('\n', "\r")).path("mac.txt")).unwrap(),
        shop
    );
    assert!(sandbox.run("solve shop.txt").succeeds().stderr.contains("60 kW"));

    sandbox.write("powers.txt", format!("{TEXT}pi_i: 70 80\n"));
    assert_eq!(FlowShop::read(sandbox.path("powers.txt")).unwrap().machines[1].power, 80.0);
}

#[test]
fn errors_in_the_benchmark_format_name_the_line() {
    for (good, bad, phrase) in [
        ("4\t14", "4", "line 14, S2jk row 2"),
        ("2\t6\n", "", "line 9, S1jk: the matrix has 1 rows"),
        ("1\t0.8", "0\t0.8", "line 6, vl #2"),
        ("1.2", "1,2", "line 6, vl #1"),
        ("M:\t2", "M:\t3", "line 2, M"),
        ("4\t5", "4\t5\t7", "line 4, p1j: found 3"),
        ("IdleConv_i", "IdleConv", "IdleConv_i"),
        ("p2j:\t6\t3\n", "", "`p2j:` is missing"),
    ] {
        Sandbox::new()
            .write("shop.txt", TEXT.replace(good, bad))
            .run("solve shop.txt")
            .fails(2, &["shop.txt", phrase]);
    }
}

#[test]
fn a_misshapen_matrix_or_a_speed_of_zero_is_placed() {
    let example = include_str!("../../../src/flow_shop/example.toml");
    for (good, bad, phrase) in [
        (
            "[7, 18, 12, 9, 16]",
            "[7, 18, 12, 9]",
            "machines #2 (sander), setup_times #3: the row has 4 entries",
        ),
        ("  [5, 10, 13, 6, 9],\n", "", "machines #1 (saw), setup_times: the matrix has 4 rows"),
        ("factor = 0.8", "factor = 0", "speeds #3 (slow), factor"),
        ("\"frames\"", "\"doors\"", "jobs #4 (doors), name"),
    ] {
        Sandbox::new()
            .write("shop.toml", example.replace(good, bad))
            .run("solve shop.toml")
            .fails(2, &["shop.toml: line", phrase]);
    }
}

#[test]
#[ignore = "needs the public data"]
fn reads_every_public_instance() {
    let paths = std::fs::read_dir(public_data("flow-shop")).unwrap().map(|entry| entry.unwrap().path());
    let shops = paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt"));
    assert_eq!(shops.map(|path| FlowShop::read(path).unwrap().jobs.len()).sum::<usize>(), 600);
}

-- A model in format 2, and the table that it follows. Never edit this file once that format is released.
create schema imsc;

create table imsc.model_fb54f3c5992b96d0_baskets ("key_0" INTEGER, "items" INTEGER[], "event_time" BIGINT, "fingerprint" HUGEINT);
insert into imsc.model_fb54f3c5992b96d0_baskets values
    (1, [1], null, 2980392792175564726),
    (2, [1], null, 2075574646618070176),
    (3, [4], null, 1359680985215624487),
    (4, [1, 3], null, 6628962157966226089),
    (5, [1, 2], null, 2406730262639052952),
    (6, [2, 4], null, 6752266343491602070),
    (7, [1, 2, 3], null, 13249984765006477233),
    (8, [1, 2, 3], null, 11362831569103145749),
    (9, [2, 3, 4], null, 18215248282373337694),
    (10, [1, 2, 3, 4], null, 24943180198170150622),
    (11, [1, 3, 4], null, 12378653073692663984),
    (12, [3, 4], null, 15302286195419008089),
    (13, [2, 3, 4], null, 16785852132385381041);

create table imsc.model_fb54f3c5992b96d0_changes ("run" BIGINT, "items" VARCHAR[], "change" VARCHAR, "old_count" BIGINT, "new_count" BIGINT);
insert into imsc.model_fb54f3c5992b96d0_changes values
    (1, ['a'], 'winner', 0, 7),
    (1, ['c'], 'winner', 0, 6),
    (1, ['b'], 'winner', 0, 5),
    (1, ['d'], 'winner', 0, 4),
    (1, ['a', 'b'], 'winner', 0, 4),
    (1, ['c', 'd'], 'winner', 0, 3),
    (1, ['a', 'c'], 'winner', 0, 4),
    (1, ['b', 'c'], 'winner', 0, 4),
    (1, ['a', 'b', 'c'], 'winner', 0, 3),
    (2, ['a', 'c'], 'loser', 4, 4),
    (2, ['a', 'b', 'c'], 'loser', 3, 3),
    (2, ['c', 'd'], 'loser', 3, 4),
    (2, ['b', 'd'], 'winner', 2, 5);

create table imsc.model_fb54f3c5992b96d0_items ("code" INTEGER, "item" VARCHAR, "count" BIGINT, "ceiling" BIGINT);
insert into imsc.model_fb54f3c5992b96d0_items values
    (1, 'a', 8, 0),
    (2, 'c', 7, 0),
    (3, 'b', 8, 1),
    (4, 'd', 7, 1);

create table imsc.model_fb54f3c5992b96d0_itemsets ("id" BIGINT, "parent" BIGINT, "item" INTEGER, "size" INTEGER, "items" VARCHAR[], "count" BIGINT);
insert into imsc.model_fb54f3c5992b96d0_itemsets values
    (4294967296, 0, 1, 1, ['a'], 8),
    (8589934592, 0, 2, 1, ['c'], 7),
    (12884901888, 0, 3, 1, ['b'], 8),
    (12884901889, 12884901888, 1, 2, ['a', 'b'], 5),
    (8589934596, 8589934592, 1, 2, ['a', 'c'], 4),
    (12884901893, 12884901888, 2, 2, ['b', 'c'], 5),
    (12884901895, 12884901893, 1, 3, ['a', 'b', 'c'], 3),
    (17179869184, 0, 4, 1, ['d'], 7),
    (17179869185, 17179869184, 3, 2, ['b', 'd'], 5),
    (17179869186, 17179869184, 1, 2, null, 2),
    (17179869187, 17179869184, 2, 2, ['c', 'd'], 4),
    (17179869188, 17179869185, 2, 3, null, 3);

create table imsc.model_fb54f3c5992b96d0_runs ("model" VARCHAR, "run" BIGINT, "scenario" VARCHAR, "baskets" BIGINT, "added" BIGINT, "removed" BIGINT, "min_support" DOUBLE, "min_count" BIGINT, "cpt" BIGINT, "itemsets" BIGINT, "winners" BIGINT, "persistent" BIGINT, "losers" BIGINT, "candidates" BIGINT, "history_candidates" BIGINT, "seconds" DOUBLE, "finished_at" TIMESTAMP);
insert into imsc.model_fb54f3c5992b96d0_runs values
    ('shop', 1, 'mine', 10, 10, 0, 0.3, 3, null, 9, 9, 0, 0, 7, 0, 0.8642, '2026-12-24 10:09:39.305856'),
    ('shop', 2, 'IMSC1', 13, 3, 0, 0.35, 5, 3, 7, 1, 6, 3, 4, 4, 0.4316, '2026-12-24 10:09:40.325198');

create table imsc.model_fb54f3c5992b96d0_state ("format" INTEGER, "name" VARCHAR, "run" BIGINT, "baskets" BIGINT, "min_count" BIGINT, "ceiling" BIGINT, "itemsets" BIGINT, "max_size" BIGINT, "oldest_change" BIGINT, "document" VARCHAR);
insert into imsc.model_fb54f3c5992b96d0_state values
    (2, 'shop', 2, 13, 5, 3, 7, null, 1, '{"name": "shop", "settings": {"basket": ["basket"], "item": "item", "layout": "long", "min_support": "7/20", "min_count": null, "max_size": null, "exclude": null, "watermark": null, "event_time": null, "keep_last": null, "reserve": null, "max_itemsets": 5000000, "separator": null, "date_format": null, "delimiter": null, "encoding": null, "header": null, "skip_rows": null, "sheet": null, "lookback": null, "passed_for": {}, "guessed": ["layout"], "day_first": null, "has_dates": null}, "holdings": {"key_types": ["INTEGER"], "item_type": "VARCHAR", "has_positional_keys": false, "has_loose_baskets": false, "held": 13, "largest_basket": 4, "last_code": 4, "newest": null, "cutoff": null, "mark": null, "mark_type": null, "search_path": null, "recent_fingerprint": null, "last_key": "13", "fingerprint": 134441643404256304912, "files": [], "origin": {"kind": "table", "text": "shop"}}, "state": {"run": 2, "baskets": 13, "min_count": 5, "ceiling": 3, "itemsets": 7, "has_one_ceiling": false, "change_sizes": [9, 4]}, "publication": {"views": "shop", "version": ""}}');

create table shop ("basket" INTEGER, "item" VARCHAR);
insert into shop values
    (1, 'a'),
    (2, 'a'),
    (3, 'd'),
    (4, 'a'),
    (4, 'b'),
    (5, 'a'),
    (5, 'c'),
    (6, 'c'),
    (6, 'd'),
    (7, 'a'),
    (7, 'b'),
    (7, 'c'),
    (8, 'a'),
    (8, 'b'),
    (8, 'c'),
    (9, 'b'),
    (9, 'c'),
    (9, 'd'),
    (10, 'a'),
    (10, 'b'),
    (10, 'c'),
    (10, 'd'),
    (11, 'a'),
    (11, 'b'),
    (11, 'd'),
    (12, 'b'),
    (12, 'd'),
    (13, 'b'),
    (13, 'c'),
    (13, 'd');

-- TPC-H's 22 questions with the standard's validation parameters. Tables are listed in the standard's order, and
-- nothing is rewritten to help a planner. The tests hold each answer against that of the standard's own text.

-- q1: totals of shipped lines by flag and status
SELECT l_returnflag, l_linestatus, SUM(l_quantity) AS units, SUM(l_extendedprice) AS gross,
  SUM(l_extendedprice * (1 - l_discount)) AS net, SUM(l_extendedprice * (1 - l_discount) * (1 + l_tax)) AS taxed,
  AVG(l_quantity) AS mean_units, AVG(l_extendedprice) AS mean_gross, AVG(l_discount) AS mean_discount, COUNT(*) AS n
FROM lineitem WHERE l_shipdate <= DATE '1998-09-02'
GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus;

-- q2: Europe's cheapest suppliers of some brass parts
SELECT s_acctbal, s_name, n_name, p_partkey, p_mfgr, s_address, s_phone, s_comment
FROM part, supplier, partsupp, nation, region
WHERE ps_partkey = p_partkey AND ps_suppkey = s_suppkey AND n_nationkey = s_nationkey AND r_regionkey = n_regionkey
  AND r_name = 'EUROPE' AND p_size = 15 AND p_type LIKE '%BRASS'
  AND ps_supplycost = (
    SELECT MIN(ps_supplycost) FROM partsupp, supplier, nation, region
    WHERE ps_partkey = p_partkey AND ps_suppkey = s_suppkey AND n_nationkey = s_nationkey
      AND r_regionkey = n_regionkey AND r_name = 'EUROPE')
ORDER BY s_acctbal DESC, n_name, s_name, p_partkey LIMIT 100;

-- q3: the most valuable orders not yet shipped
SELECT l_orderkey, SUM(l_extendedprice * (1 - l_discount)) AS net, o_orderdate, o_shippriority
FROM customer, orders, lineitem
WHERE o_custkey = c_custkey AND l_orderkey = o_orderkey
  AND c_mktsegment = 'BUILDING' AND o_orderdate < DATE '1995-03-15' AND l_shipdate > DATE '1995-03-15'
GROUP BY l_orderkey, o_orderdate, o_shippriority ORDER BY net DESC, o_orderdate LIMIT 10;

-- q4: a quarter's orders with a late line, by priority
SELECT o_orderpriority, COUNT(*) AS n FROM orders
WHERE o_orderdate >= DATE '1993-07-01' AND o_orderdate < DATE '1993-10-01'
  AND EXISTS (SELECT 1 FROM lineitem WHERE l_orderkey = o_orderkey AND l_receiptdate > l_commitdate)
GROUP BY o_orderpriority ORDER BY o_orderpriority;

-- q5: a year's domestic trade in Asia
SELECT n_name, SUM(l_extendedprice * (1 - l_discount)) AS net
FROM customer, orders, lineitem, supplier, nation, region
WHERE o_custkey = c_custkey AND l_orderkey = o_orderkey AND s_suppkey = l_suppkey AND s_nationkey = c_nationkey
  AND n_nationkey = s_nationkey AND r_regionkey = n_regionkey
  AND r_name = 'ASIA' AND o_orderdate >= DATE '1994-01-01' AND o_orderdate < DATE '1995-01-01'
GROUP BY n_name ORDER BY net DESC;

-- q6: what some discounts cost in a year
SELECT SUM(l_extendedprice * l_discount) AS forgone FROM lineitem
WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
  AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24;

-- q7: trade between France and Germany, by year
SELECT seller, buyer, yr, SUM(net) AS net FROM (
  SELECT origin.n_name AS seller, target.n_name AS buyer, EXTRACT(YEAR FROM l_shipdate) AS yr,
    l_extendedprice * (1 - l_discount) AS net
  FROM supplier, lineitem, orders, customer, nation origin, nation target
  WHERE l_suppkey = s_suppkey AND o_orderkey = l_orderkey AND c_custkey = o_custkey
    AND origin.n_nationkey = s_nationkey AND target.n_nationkey = c_nationkey
    AND (origin.n_name = 'FRANCE' AND target.n_name = 'GERMANY' OR origin.n_name = 'GERMANY' AND target.n_name = 'FRANCE')
    AND l_shipdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31') trade
GROUP BY seller, buyer, yr ORDER BY seller, buyer, yr;

-- q8: Brazil's share of America's market for one type of part
SELECT yr, SUM(CASE WHEN seller = 'BRAZIL' THEN net ELSE 0 END) / SUM(net) AS portion FROM (
  SELECT EXTRACT(YEAR FROM o_orderdate) AS yr, l_extendedprice * (1 - l_discount) AS net, origin.n_name AS seller
  FROM part, supplier, lineitem, orders, customer, nation target, nation origin, region
  WHERE l_partkey = p_partkey AND l_suppkey = s_suppkey AND o_orderkey = l_orderkey AND c_custkey = o_custkey
    AND target.n_nationkey = c_nationkey AND r_regionkey = target.n_regionkey AND origin.n_nationkey = s_nationkey
    AND r_name = 'AMERICA' AND p_type = 'ECONOMY ANODIZED STEEL'
    AND o_orderdate BETWEEN DATE '1995-01-01' AND DATE '1996-12-31') trade
GROUP BY yr ORDER BY yr;

-- q9: profit on green parts, by nation and year
SELECT seller, yr, SUM(profit) AS profit FROM (
  SELECT n_name AS seller, EXTRACT(YEAR FROM o_orderdate) AS yr,
    l_extendedprice * (1 - l_discount) - ps_supplycost * l_quantity AS profit
  FROM part, supplier, lineitem, partsupp, orders, nation
  WHERE l_partkey = p_partkey AND l_suppkey = s_suppkey AND ps_partkey = l_partkey AND ps_suppkey = l_suppkey
    AND o_orderkey = l_orderkey AND n_nationkey = s_nationkey AND p_name LIKE '%green%') trade
GROUP BY seller, yr ORDER BY seller, yr DESC;

-- q10: the customers who returned most in a quarter
SELECT c_custkey, c_name, SUM(l_extendedprice * (1 - l_discount)) AS lost, c_acctbal, n_name, c_address, c_phone, c_comment
FROM customer, orders, lineitem, nation
WHERE o_custkey = c_custkey AND l_orderkey = o_orderkey AND n_nationkey = c_nationkey
  AND l_returnflag = 'R' AND o_orderdate >= DATE '1993-10-01' AND o_orderdate < DATE '1994-01-01'
GROUP BY c_custkey, c_name, c_acctbal, c_phone, n_name, c_address, c_comment ORDER BY lost DESC LIMIT 20;

-- q11: the parts that make up much of Germany's stock
SELECT ps_partkey, SUM(ps_supplycost * ps_availqty) AS worth FROM partsupp, supplier, nation
WHERE s_suppkey = ps_suppkey AND n_nationkey = s_nationkey AND n_name = 'GERMANY'
GROUP BY ps_partkey
HAVING SUM(ps_supplycost * ps_availqty) > (
  SELECT SUM(ps_supplycost * ps_availqty) * 0.0001 FROM partsupp, supplier, nation
  WHERE s_suppkey = ps_suppkey AND n_nationkey = s_nationkey AND n_name = 'GERMANY')
ORDER BY worth DESC, ps_partkey;

-- q12: late lines by way of shipping and urgency
SELECT l_shipmode,
  SUM(CASE WHEN o_orderpriority = '1-URGENT' OR o_orderpriority = '2-HIGH' THEN 1 ELSE 0 END) AS pressing,
  SUM(CASE WHEN o_orderpriority <> '1-URGENT' AND o_orderpriority <> '2-HIGH' THEN 1 ELSE 0 END) AS ordinary
FROM orders, lineitem
WHERE l_orderkey = o_orderkey AND l_shipmode IN ('MAIL', 'SHIP') AND l_shipdate < l_commitdate AND l_commitdate < l_receiptdate
  AND l_receiptdate >= DATE '1994-01-01' AND l_receiptdate < DATE '1995-01-01'
GROUP BY l_shipmode ORDER BY l_shipmode;

-- q13: how many customers have how many orders
SELECT placed, COUNT(*) AS n FROM (
  SELECT c_custkey, COUNT(o_orderkey) AS placed
  FROM customer LEFT JOIN orders ON o_custkey = c_custkey AND o_comment NOT LIKE '%special%requests%'
  GROUP BY c_custkey) tallies
GROUP BY placed ORDER BY n DESC, placed DESC;

-- q14: the share of promotions in a month
SELECT 100.00 * SUM(CASE WHEN p_type LIKE 'PROMO%' THEN l_extendedprice * (1 - l_discount) ELSE 0 END)
  / SUM(l_extendedprice * (1 - l_discount)) AS portion
FROM lineitem, part
WHERE p_partkey = l_partkey AND l_shipdate >= DATE '1995-09-01' AND l_shipdate < DATE '1995-10-01';

-- q15: a quarter's best supplier
WITH takings AS (
  SELECT l_suppkey AS seller, SUM(l_extendedprice * (1 - l_discount)) AS net FROM lineitem
  WHERE l_shipdate >= DATE '1996-01-01' AND l_shipdate < DATE '1996-04-01' GROUP BY l_suppkey)
SELECT s_suppkey, s_name, s_address, s_phone, net FROM supplier, takings
WHERE seller = s_suppkey AND net = (SELECT MAX(net) FROM takings) ORDER BY s_suppkey;

-- q16: suppliers without complaints, by kind of part
SELECT p_brand, p_type, p_size, COUNT(DISTINCT ps_suppkey) AS n FROM partsupp, part
WHERE p_partkey = ps_partkey AND p_brand <> 'Brand#45' AND p_type NOT LIKE 'MEDIUM POLISHED%'
  AND p_size IN (3, 9, 14, 19, 23, 36, 45, 49)
  AND ps_suppkey NOT IN (SELECT s_suppkey FROM supplier WHERE s_comment LIKE '%Customer%Complaints%')
GROUP BY p_brand, p_type, p_size ORDER BY n DESC, p_brand, p_type, p_size;

-- q17: yearly takings from unusually small lines
SELECT SUM(l_extendedprice) / 7.0 AS yearly FROM lineitem, part
WHERE p_partkey = l_partkey AND p_brand = 'Brand#23' AND p_container = 'MED BOX'
  AND l_quantity < (SELECT 0.2 * AVG(l_quantity) FROM lineitem WHERE l_partkey = p_partkey);

-- q18: the largest orders
SELECT c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice, SUM(l_quantity) AS units
FROM customer, orders, lineitem
WHERE o_custkey = c_custkey AND l_orderkey = o_orderkey
  AND o_orderkey IN (SELECT l_orderkey FROM lineitem GROUP BY l_orderkey HAVING SUM(l_quantity) > 300)
GROUP BY c_name, c_custkey, o_orderkey, o_orderdate, o_totalprice ORDER BY o_totalprice DESC, o_orderdate LIMIT 100;

-- q19: takings from three kinds of part sent by air
SELECT SUM(l_extendedprice * (1 - l_discount)) AS net FROM lineitem, part
WHERE p_partkey = l_partkey AND l_shipmode IN ('AIR', 'AIR REG') AND l_shipinstruct = 'DELIVER IN PERSON'
    AND p_brand = 'Brand#12' AND p_container IN ('SM BOX', 'SM CASE', 'SM PACK', 'SM PKG')
    AND p_size BETWEEN 1 AND 5 AND l_quantity BETWEEN 1 AND 11
  OR p_partkey = l_partkey AND l_shipmode IN ('AIR', 'AIR REG') AND l_shipinstruct = 'DELIVER IN PERSON'
    AND p_brand = 'Brand#23' AND p_container IN ('MED BAG', 'MED BOX', 'MED PACK', 'MED PKG')
    AND p_size BETWEEN 1 AND 10 AND l_quantity BETWEEN 10 AND 20
  OR p_partkey = l_partkey AND l_shipmode IN ('AIR', 'AIR REG') AND l_shipinstruct = 'DELIVER IN PERSON'
    AND p_brand = 'Brand#34' AND p_container IN ('LG BOX', 'LG CASE', 'LG PACK', 'LG PKG')
    AND p_size BETWEEN 1 AND 15 AND l_quantity BETWEEN 20 AND 30;

-- q20: Canadian suppliers with forest parts to spare
SELECT s_name, s_address FROM supplier, nation
WHERE n_nationkey = s_nationkey AND n_name = 'CANADA' AND s_suppkey IN (
  SELECT ps_suppkey FROM partsupp
  WHERE ps_partkey IN (SELECT p_partkey FROM part WHERE p_name LIKE 'forest%') AND ps_availqty > (
    SELECT 0.5 * SUM(l_quantity) FROM lineitem
    WHERE l_partkey = ps_partkey AND l_suppkey = ps_suppkey
      AND l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'))
ORDER BY s_name;

-- q21: Saudi suppliers who alone held up an order
SELECT s_name, COUNT(*) AS n FROM supplier, lineitem late, orders, nation
WHERE late.l_suppkey = s_suppkey AND o_orderkey = late.l_orderkey AND n_nationkey = s_nationkey
  AND n_name = 'SAUDI ARABIA' AND o_orderstatus = 'F' AND late.l_receiptdate > late.l_commitdate
  AND EXISTS (SELECT 1 FROM lineitem peer WHERE peer.l_orderkey = late.l_orderkey AND peer.l_suppkey <> late.l_suppkey)
  AND NOT EXISTS (SELECT 1 FROM lineitem peer
    WHERE peer.l_orderkey = late.l_orderkey AND peer.l_suppkey <> late.l_suppkey AND peer.l_receiptdate > peer.l_commitdate)
GROUP BY s_name ORDER BY n DESC, s_name LIMIT 100;

-- q22: well-off customers who never ordered, by dialling code
SELECT code, COUNT(*) AS n, SUM(c_acctbal) AS balance FROM (
  SELECT SUBSTRING(c_phone FROM 1 FOR 2) AS code, c_acctbal FROM customer
  WHERE SUBSTRING(c_phone FROM 1 FOR 2) IN ('13', '17', '18', '23', '29', '30', '31')
    AND c_acctbal > (SELECT AVG(c_acctbal) FROM customer
      WHERE c_acctbal > 0.00 AND SUBSTRING(c_phone FROM 1 FOR 2) IN ('13', '17', '18', '23', '29', '30', '31'))
    AND NOT EXISTS (SELECT 1 FROM orders WHERE o_custkey = c_custkey)) prospects
GROUP BY code ORDER BY code;

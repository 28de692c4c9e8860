shop:
  target: dev
  outputs:
    dev:
      type: duckdb
      path: shop.duckdb  # In the folder that dbt is run from. examples/shop.sql makes its table.
      threads: 4
      plugins:
        - module: imsc_sql.dbt

# Twelve metered homes that only name the reference files in ../shared/data, which is no part of this repository.
name: homes
currency: SGD
tariff: {buy: 0.30, sell: 0.04}
storage:
  capital: {per_kwh: 160, per_kw: 480}
days: 10
buildings:
  - name: home_01
    demand: {file: ../../../shared/data/homes-load.csv, column: home_01}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_01}
  - name: home_02
    demand: {file: ../../../shared/data/homes-load.csv, column: home_02}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_02}
  - name: home_03
    demand: {file: ../../../shared/data/homes-load.csv, column: home_03}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_03}
  - name: home_04
    demand: {file: ../../../shared/data/homes-load.csv, column: home_04}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_04}
  - name: home_05
    demand: {file: ../../../shared/data/homes-load.csv, column: home_05}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_05}
  - name: home_08
    demand: {file: ../../../shared/data/homes-load.csv, column: home_08}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_08}
  - name: home_09
    demand: {file: ../../../shared/data/homes-load.csv, column: home_09}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_09}
  - name: home_10
    demand: {file: ../../../shared/data/homes-load.csv, column: home_10}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_10}
  - name: home_11
    demand: {file: ../../../shared/data/homes-load.csv, column: home_11}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_11}
  - name: home_13
    demand: {file: ../../../shared/data/homes-load.csv, column: home_13}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_13}
  - name: home_16
    demand: {file: ../../../shared/data/homes-load.csv, column: home_16}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_16}
  - name: home_17
    demand: {file: ../../../shared/data/homes-load.csv, column: home_17}
    renewable: {file: ../../../shared/data/homes-solar.csv, column: home_17}

import { dataFile, seededRandom } from './data.mjs';

export const SALES = 2_000_000;
export const SALE_COLUMNS = {
  id: 'BIGINT',
  city: 'STRING',
  product: 'INT',
  qty: 'INT',
  price: 'DECIMAL(10, 2)',
  ts: 'TIMESTAMP(3)',
};

function saleLines(format) {
  const random = seededRandom(1);
  const below = (limit) => Math.floor(random() * limit);
  return (id) => {
    const [city, product, qty, price] = [
      `city-${below(1000)}`,
      below(100_000),
      1 + below(10),
      (below(100_000) / 100).toFixed(2),
    ];
    const ts = new Date(Date.UTC(2024, 0, 1) + id * 137).toISOString().slice(0, -1).replace('T', ' ');
    return format === 'csv'
      ? [id, city, product, qty, price, ts].join(',')
      : `{"id":${id},"city":"${city}","product":${product},"qty":${qty},"price":${price},"ts":"${ts}"}`;
  };
}

export const salesFile = (format, rows = SALES) =>
  dataFile(rows === SALES ? `sales.${format}` : `sales-${rows}.${format}`, rows, saleLines(format));

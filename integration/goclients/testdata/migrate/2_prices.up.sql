ALTER TABLE shop.items ALTER price TYPE numeric(8,2) USING price / 100.0;
ALTER TABLE shop.items ADD CONSTRAINT priced CHECK (price > 0);

-- The members who spend most.
select c.name, -- as on the card
 count(*) n /* of /* large */ orders */ from customers c join orders o on o.customer=c.id
-- Guests have no row there.
where c.id in(select id from members where paid) and(o.total>1e2) group by 1 ; -- by name

SELECT case when paid then 'yes' -- this year
else 'no' end from members;
